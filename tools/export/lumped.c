/* A machine's constants as a machine file of the kind `lumped`. */
#include "base/dense.h"
#include "base/numbers.h"
#include "models/constants.h"
#include "tools/export/export.h"

#include <math.h>

/* Below this share of the largest, a figure is only rounding. */
static const double NOISE = 1e-10;

static void put_flux_linkage(const fb_series *flux, FILE *stream)
{
    const double largest = fb_largest(flux->terms * flux->channels, flux->cosine);
    fputs(largest > 0.0 ? "flux_linkage:   # the peak of each harmonic\n" : "flux_linkage: 0 Wb\n",
          stream);
    for (int k = 0; k < flux->terms; k++) {
        const double amplitude = flux->cosine[k * flux->channels];
        if (flux->order[k] > 0 && fabs(amplitude) > NOISE * largest)
            fprintf(stream, "  %d: %s Wb\n", flux->order[k], export_number(amplitude).text);
    }
}

static fb_status write_lumped(const export_source *from, FILE *stream, const char **content,
                              fb_error *err)
{
    const fb_machine *machine = from->machine;
    fb_constants constants;
    FB_TRY(fb_machine_constants(machine, from->arena, &constants, err));
    *content = "the machine's constants, as a lumped machine";
    fprintf(stream,
            "# Written by fluxbridge " FB_VERSION ". The constants are those at no load.\n"
            "# Left out: saturation by the current, cogging, harmonics of the inductance beyond d\n"
            "# and q, sine terms of the flux linkage, differences between phases or paths, taps,\n"
            "# and the geometry, with the masses, losses, heating and forces that come from it.\n"
            "description: 'The constants of %s'\nkind: lumped\n",
            from->name);
    if (machine->poles >= 2)
        fprintf(stream, "poles: %d\n", machine->poles);
    if (machine->linear)
        fprintf(stream, "pole_pitch: %s m\n",
                export_number(FB_PI / machine->angle_per_travel).text);
    put_flux_linkage(&constants.flux, stream);
    const double zero = constants.inductance_zero;
    fprintf(stream,
            "inductance:     # with the end windings\n  d: %s H\n  q: %s H\n  zero: %s H\n"
            "resistance: %s ohm\nconnection: %s\n",
            export_number(constants.inductance_d).text, export_number(constants.inductance_q).text,
            export_number(zero > NOISE * constants.inductance_d ? zero : 0.0).text,
            export_number(constants.resistance).text, FB_CONNECTIONS[machine->connection]);
    return FB_OK;
}

const export_format lumped_format = {.ending = ".yaml", .models = true, .write = write_lumped};
