/* Text captures: each maker's layout, tables as people save them, and files that are broken. */
#include "base/numbers.h"
#include "tests/support/program.h"
#include "tests/support/random.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"
#include "tools/scope/capture.h"

#include <stdlib.h>

/* In each, the last channel holds 0.5, −1.5 and 2, and the samples are 2 ms apart. */
static const struct example {
    const char *format;
    int channels;
    const char *name, *unit; /* of the last channel */
    double start;
    const char *text;
} examples[] = {
    {"tektronix-csv-side", 1, "CH2", "A", -0.002,
     "Record Length,3.0e+00,,  -0.002,   0.50,\nSource,CH2,,00.000,  -1.50,\n"
     "Vertical Units,A,,00.002,   2.00,\n"},
    {"tektronix-csv-side", 2, "CH2", "A", 0.0,
     "Record Length,3,Points,0,7,,Record Length,3,Points,0,0.5\n"
     "Source,CH1,,0.002,7,,Source,CH2,,0.002,-1.5\n"
     "Vertical Units,V,,0.004,7,,Vertical Units,A,,0.004,2\n"},
    {"tektronix-csv-top", 2, "CH2", "A", 0.0,
     "Model,MDO3014\r\n\r\n,,\r\nHorizontal Units,S\r\nSample Interval,0.002\r\n"
     "Record Length,3\r\nProbe Attenuation,10\r\nVertical Units,V,,A\r\n"
     "TIME,CH1,CH1 Peak Detect,CH2\r\n0,1,1,0.5\r\n2e-3,1,1,-1.5\r\n4e-3,1,1,2\r\n\r\n"},
    {"rigol-csv-sequence", 1, "CH1", "V", -0.01,
     "X,CH1,D7-D0,Start,Increment,\nSequence,Volt,,-1.0e-02,2.0e-03\n"
     "0,5.0e-01,00,\n1,-1.5e+00,0xFF,\n2,2.0e+00,1A,\n"},
    {"rigol-csv-sequence", 1, "CH1", "V", -0.01,
     "CH1(V),t0 = -0.01s, tInc = 2e-03,\n0.5,,\n-1.5,,\n2,,\n"},
    {"rigol-csv-time", 1, "CH1", "V", 0.0, "X,CH1,\nSecond,Volt,\n0,.5,\n2e-3,-1.5,\n4e-3,2.,\n"},
    {"keysight-csv", 2, "2", "V", 0.0,
     "x-axis,1,2\nsecond,Volt,Volt\n+0.0E+00,,+500.0E-03\n+2.0E-03,+1.0E+00,-1.5E+00\n"
     "+4.0E-03,,+2.0E+00\n"},
    {"siglent-csv", 1, "CH1", "V", 0.0, "Source,CH1\nSecond,Volt\n0,0.5\n0.002,-1.5\n0.004,2\n"},
    {"siglent-csv", 2, "CH3", "A", 0.0,
     "Record Length,Analog:3,\nSample Interval,Analog:2.0E-03,\nVertical Units,CH1:V, CH3:A,,\n"
     "Horizontal Units,us,\nSource,CH1,CH3\nSecond,Value,Value\n0,1,0.5\n2E-3,1,-1.5\n4E-3,1,2\n"},
    {"siglent-csv", 2, "CH2", "V", 0.0,
     "Record Length,3,,Source,CH1,CH2\nSample Interval,CH1:0.002 CH2:0.002,,Second,Volt,Volt\n"
     "Vertical Units,CH1:V CH2:V,,0,1,0.5\nHorizontal Scale,0.01,,0.002,1,-1.5\n,,, 0.004,1,2\n"},
    {"lecroy-text", 1, "Ampl", "", 0.0,
     "LECROYHDO4034 1 Waveform\nSegments 1 SegmentSize 3\nSegment TrigTime TimeSinceSegment1\n"
     "#1 01-Jan-2020 10:00:00 0\nTime Ampl\n0 0.5\n2e-003 -1.5\n4e-003 2"},
    {"picoscope-text", 2, "Kanal B", "V", -0.002,
     "Frequenz;Kanal A;Kanal B\n(ms);(V);(mV)\n\n-2,0;\u221e;500,0\n0,0;1,0;-1500,0\n"
     "2,0;-Infinity;2000,0\n"},
    {"rohde-schwarz-csv", 2, "C2", "A", 0.0,
     "in s,C1 in V,C2 in A\n0,1,0.5\n2E-03,1,-1.5\n4E-03,1,2\n"},
    {"yokogawa-csv", 2, "I1", "A", 0.1,
     "\"Header Size\" ,6\n\"TraceName\" ,\"U1  \",\"I1  \"\n\"VUnit\" ,\"V \",\"A \"\n"
     "\"HResolution\" ,2E-03 ,2E-03\n\"HOffset\" ,0.1,0.1\n\"Time\",\"08:00:00\",\"08:00:00\"\n\n"
     "\"$PrivateInfo\"\n\"Ratio\",\"1.0\",\"1.0\"\n\"$WaveData\"\n,1,0.5,\n,2,-1.5,\n,3,2,\n"},
    {"gwinstek-csv", 2, "CH2", "V", 0.0,
     "Memory Length,3,Memory Length,3,\nSource,CH1,Source,CH2,\nVertical Units,V,Vertical "
     "Units,V,\n"
     "Vertical Scale,5,Vertical Scale,5,\nSampling Period,2E-03,Sampling Period,2E-03,\n"
     "Mode,Detail,Mode,Detail,\nWaveform Data,,Waveform Data,,\n"
     "0,1,0,0.5,\n2e-3,1,2e-3,-1.5,\n4e-3,1,4e-3,2,\n"},
    {"gwinstek-csv", 2, "CH2", "V", 0.0,
     "Memory Length,3,Memory Length,3,\nSource,CH1,Source,CH2,\nVertical Units,V,Vertical "
     "Units,V,\n"
     "Vertical Scale,5,Vertical Scale,0.5,\nSampling Period,2E-03,Sampling Period,2E-03,\n"
     "Mode,Fast,Mode,Fast,\nWaveform Data,,Waveform Data,,\n1, ,25, ,\n2, ,-75, ,\n3, ,100, ,\n"},
    {"owon-csv", 1, "CH1", "V", 0.0,
     "Channel\t\t  :,CH1\nFrequency\t :,F=?\nTime interval\t  :,2.00mS\n\n"
     "index,CH1_coltage(mV)\n0,500.00\n1,-1500.00\n2,2000.00\n"},
    {"hantek-csv", 1, "CH1", "V", 0.002,
     "#timebase=40000000(ps),#voltbase=1000000(uV)\n\n2E-03,500.0\n4E-03,-1500.0\n6E-03,2000.0\n"},
    {"digilent-csv", 1, "Channel 1", "V", 0.0,
     "#Digilent WaveForms Oscilloscope Acquisition\n#Sample rate: 500.01Hz\n#Phase: 0 \xb0\x81\n\n"
     "Time (s),Channel 1 (V)\n0,0.5\n0.002,-1.5\n0.004,2\n"},
    {"labview-lvm", 1, "U", "V", 1.0,
     "LabVIEW Measurement\t\nX_Columns\tNo\n***End_of_Header***\t\n\t\nSamples\t2\t\n"
     "Y_Unit_Label\tVolts\t\nX0\t1,0\t\nDelta_X\t0,002\t\n***End_of_Header***\t\t\n"
     "X_Value\tU\tComment\n\t0,5\tfirst run\n\t-1,5\n\t\nSamples\t1\t\nX0\t1,004\t\n"
     "***End_of_Header***\t\t\nX_Value\tU\tComment\n\t2,0\n"},
    {"labview-lvm", 2, "I", "A", 0.0,
     "LabVIEW Measurement,\nY_Unit_Label,Volts,,Amps,\nDelta_X,0.00201,,0.00201,\n"
     "X_Value,U,X_Value,I,Comment\n0,1,0,0.5\n0.002,1,0.002,-1.5\n0.004,1,0.004,2\n"},
    {"table", 1, "CH1", "", 0.0, "0,0.5\n0.002,-1.5\n0.004,2\n"},
    {"table", 1, "v(a)", "", 0.0, " time  v(a)\n 0  0.5\n 2e-3  -1.5\n 4e-3  2\n"},
    {"table", 1, "U", "V", 0.0, "# t (ms) U (kV)\n0 0.0005\n2 -0.0015\n4 0.002\n"},
    {"table", 1, "Ia", "A", 0.0,
     "\ufeffTest 7;;\r\n;;\r\n;Zeit [\u00b5s];Ia \uff08mA\uff09\r\n0;0;500\r\n;;\r\n"
     "1;2.000,0;\u22121.500,0\r\n2;4.000,0;2.000,0\r\nMean;;333,3\r\n"},
    {"table", 1, "U", "V", 0.0,
     "Stamp,U/V\n2024-01-01 23:59:59.998,\"0,5\"\n2024-01-02 00:00:00.000,\"-1,5\"\n"
     "2024-01-02 00:00:00.002,2\n"},
    {"table", 1, "CH1", "", 0.0, "Sample rate (kHz): 0.5\n0.5\n-1.5\n2\n"},
};

static fb_status read_text(const char *text, double interval, capture *read, fb_error *err)
{
    write_file("file.csv", text);
    return capture_read("file.csv", interval, scratch_arena(), read, err);
}

static capture captured(const char *text, double interval)
{
    capture read;
    assert_ok(read_text(text, interval, &read, &err));
    return read;
}

TEST_EACH(each_layout_gives_its_samples, FB_COUNT(examples))
{
    enter_scratch();
    const struct example *each = &examples[_i];
    const capture read = captured(each->text, 0.0);
    ck_assert_str_eq(read.format, each->format);
    ck_assert_uint_eq(read.samples, 3);
    ck_assert_int_eq(read.channel_count, each->channels);
    ck_assert_ptr_null(read.time);
    assert_within(read.interval, 0.002, 1e-8);
    assert_near(read.start, each->start, 1e-12);
    const channel *last = &read.channels[read.channel_count - 1];
    ck_assert_str_eq(last->name, each->name);
    ck_assert_str_eq(last->unit, each->unit);
    assert_near(last->value[0], 0.5, 1e-12);
    assert_near(last->value[1], -1.5, 1e-12);
    assert_near(last->value[2], 2.0, 1e-12);
}

static const char *const refusals[][2] = {
    {" \n", "is empty"},
    {"t,v\n", "no rows of numbers"},
    {"t,v\n0 ms,1\n1 ms,2\n", "units in its cells"},
    {"t,v\n0,1\n", "two rows"},
    {"t\n0\n1\n", "no analog channel"},
    {"1.0,5\n0.2,6\n0.7,4\n", "--interval"},
    {"index,v\n0,5\n1,6\n2,4\n", "--interval"},
    {"t,a,b\n0,1,2\n1,1,2\n2,1", "file.csv:4: the file is cut off"},
    {"t,v\n0,1\n1,2\n2,3e-", "file.csv:4: the file is cut off"},
    {"Record Length,9\nt,v\n0,1.25\n1,2.25\n2,3.2", "file.csv:5: the file is cut off"},
    {"t,a,b\n0,1,2\n1,1\n2,1,2\n", "file.csv:3: this row is cut short"},
    {"t,v\n0,1\n1,oops\n2,3\n", "file.csv:3: 'oops'"},
    {"t,v\n0,1\noops,2\n2,3\n3,4\n", "file.csv:3: 'oops'"},
    {"t,v\n#REF!,1.5\n1,2.5\n2,3.5\n", "'#REF!'"},
    {"t,v\n0,1\n,2\n2,3\n", "file.csv:3: this row has no time"},
    {"t,v\n0,1\n2,2\n1,3\n", "file.csv:4: the time goes back"},
    {"t,v\n1,1\n1,2\n", "never advances"},
    {"t,v\n0,0,1,5\n0,1,2,5\n", "commas seem to mark decimals"},
    {"t;v\n0.1;1,234\n0.2;5\n", "thousands"},
    {"Frequency (Hz),Channel 1 (dB)\n10,1\n20,2\n", "spectrum"},
    {"Record Length,2,,0,1\nHorizontal Units,Hz,,50,2\n", "spectrum"},
    {"Model,MSO54\nWaveform Type,DIGITAL\nTIME,CH1\n0,1\n1,0\n", "analog channel"},
};

TEST_EACH(a_broken_file_is_refused_with_place_and_cause, FB_COUNT(refusals))
{
    enter_scratch();
    capture read;
    assert_refused(read_text(refusals[_i][0], 0.0, &read, &err), refusals[_i][1]);
}

TEST(segments_are_joined_and_a_wrong_length_is_told)
{
    enter_scratch();
    const capture read =
        captured("Segments,2,SegmentSize,3\nTime,Ampl\n0,1\n0.5,2\n1,3\n0,4\n0.5,5\n", 0.0);
    ck_assert_uint_eq(read.samples, 5);
    assert_near(read.interval, 0.5, 0.0);
    ck_assert_int_eq(read.warning_count, 2);
    assert_contains(read.warnings[0], "declares 6 samples, but there are 5");
    assert_contains(read.warnings[1], "starts again on line 6");
}

TEST(a_sample_over_range_has_no_value)
{
    enter_scratch();
    const capture read = captured("t,v\n0,1\n1,9.9E+37\n2,?\n3,4\n", 0.0);
    ck_assert(isnan(read.channels[0].value[1]) && isnan(read.channels[0].value[2]));
    assert_contains(read.warnings[0], "2 of 4 samples, first on line 3");
}

/* 1000 rows whose times have four decimals, without the row `lost`. */
static const char *rounded_times(double interval, int lost)
{
    char *text = FB_NEW(scratch_arena(), char, 20000), *end = stpcpy(text, "t,v\n");
    for (int k = 0; k < 1000; k++)
        if (k != lost)
            end += snprintf(end, 16, "%.4f,1\n", k * interval);
    return text;
}

TEST(rounded_times_are_even_but_a_lost_row_is_not)
{
    enter_scratch();
    const double intervals[] = {0.4e-4, 1e-4, 1.302e-4, 7.77e-4};
    for (int k = 0; k < FB_COUNT(intervals); k++) {
        const capture read = captured(rounded_times(intervals[k], -1), 0.0);
        ck_assert_ptr_null(read.time);
        assert_near(read.interval, intervals[k], 0.5e-4 / 999);
    }
    const capture read = captured(rounded_times(1e-4, 500), 0.0);
    ck_assert_ptr_nonnull(read.time);
    assert_near(read.time[500], 501e-4, 1e-15);
    assert_contains(read.warnings[0], "to line 502");
}

TEST(a_companion_file_gives_the_time_base)
{
    enter_scratch();
    write_file("a.Wfm.csv", "0.5;1\n-1.5;1\n2;1\n");
    write_file("a.csv", "XStart:-0.25:\nSignalResolution:2e-003:\n");
    capture read;
    assert_ok(capture_read("a.Wfm.csv", 0.0, scratch_arena(), &read, &err));
    ck_assert_int_eq(read.channel_count, 2);
    assert_near(read.start, -0.25, 0.0);
    assert_near(read.interval, 0.002, 0.0);
}

TEST(numbers_read_as_the_c_library_reads_them)
{
    enum { COUNT = 2000, LONGEST = 40 };
    enter_scratch();
    fb_random random = {1};
    double expected[COUNT];
    char *text = FB_NEW(scratch_arena(), char, COUNT *LONGEST), *end = text;
    for (int k = 0; k < COUNT; k++) {
        const char *number = end;
        end += snprintf(end, LONGEST, "%+.*g\n", 1 + fb_random_below(&random, 22),
                        (k % 2 ? 1.0 : -1.0) * random_scale(&random, 1e-30, 1e30));
        expected[k] = strtod(number, NULL);
    }
    const capture read = captured(text, 1.0);
    ck_assert_uint_eq(read.samples, COUNT);
    for (int k = 0; k < COUNT; k++)
        assert_within(read.channels[0].value[k], expected[k], 3e-16);
}

static void mutate(char *text, fb_random *random)
{
    static const char bytes[] = "0123456789.,;:\t\n\"#eE-+() \xff";
    for (int edits = 1 + fb_random_below(random, 4); edits > 0 && *text; edits--) {
        char *at = text + fb_random_below(random, (int)strlen(text));
        const int kind = fb_random_below(random, 8);
        if (kind == 0)
            *at = '\0';
        else if (kind < 3)
            memmove(at, at + 1, strlen(at));
        else
            *at = bytes[fb_random_below(random, FB_COUNT(bytes) - 1)];
    }
}

TEST_EACH(a_mutated_file_is_read_soundly_or_refused, FB_COUNT(examples))
{
    enter_scratch();
    fb_random random = {(uint64_t)_i};
    for (int round = 0; round < 150; round++) {
        char *text = fb_arena_print(scratch_arena(), "%s", examples[_i].text);
        mutate(text, &random);
        capture read;
        fb_error err = {""};
        const fb_status status = read_text(text, round % 2 ? 1e-3 : 0.0, &read, &err);
        if (status != FB_OK) {
            ck_assert_int_eq(status, FB_BAD_INPUT);
            assert_contains(err.message, "file.csv");
            continue;
        }
        ck_assert_msg(read.samples >= 2 && read.channel_count > 0 && read.interval > 0.0 &&
                          isfinite(read.interval) && isfinite(read.start),
                      "%s", text);
        for (int k = 0; k < read.channel_count; k++)
            ck_assert(*read.channels[k].name && !isinf(read.channels[k].value[read.samples - 1]));
    }
}

TEST(the_command_asks_for_a_time_base_and_uses_it)
{
    enter_scratch();
    write_file("bare.txt", "U (mV)\n500\n-1500\nNaN\n4000\n");
    outcome done = fluxbridge("capture", "bare.txt");
    ck_assert_int_eq(done.status, 2);
    assert_contains(done.err, "--interval");
    ck_assert_int_eq(fluxbridge("capture", "bare.txt", "--interval", "0").status, 2);
    done = fluxbridge("capture", "bare.txt", "--interval", "20us", "--json");
    assert_near(number_at(json_of(done), "samples"), 4.0, 0.0);
    assert_within(number_at(json_of(done), "interval"), 20e-6, 1e-15);
    assert_contains(done.out, "\"min\": -1.5");
    assert_contains(done.out, "\"mean\": 1");
    assert_contains(done.err, "warning: bare.txt: U is empty or over range");
    assert_contains(fluxbridge("capture", "bare.txt", "--interval", "20us").out,
                    "20 \u00b5s apart");
}
