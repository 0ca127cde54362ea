/* Runs the 300 kW generator on its bridge with another load, and asks its machine for torque.
 *
 *     cc example.c $(pkg-config --cflags --libs fluxbridge) && ./a.out
 */
#include <fluxbridge.h>

#include <locale.h>
#include <stdio.h>

int main(void)
{
    setlocale(LC_ALL, ""); /* for this program's own output: the library does not mind */

    const double quadrature[3] = {0.0, 173.205, -173.205}; /* 200 A peak, on the q axis at 0 */
    const double *time, *current;
    double voltage, flux_linkage[3], torque;
    size_t count;

    fluxbridge *fb = fluxbridge_new();
    if (fluxbridge_load(fb, "rectifier") || fluxbridge_set(fb, "speed", "700 rpm") ||
        fluxbridge_set_number(fb, "load.resistance", 0.75, "ohm") || fluxbridge_run(fb) ||
        fluxbridge_figure(fb, "dc_voltage", &voltage) ||
        fluxbridge_waveform(fb, "time", &time, &count) ||
        fluxbridge_waveform(fb, "current.a", &current, &count) ||
        fluxbridge_save(fb, "example.h5") ||
        fluxbridge_solve(fb, 0.0, quadrature, flux_linkage, &torque)) {
        fprintf(stderr, "%s\n", fluxbridge_message(fb));
        fluxbridge_free(fb);
        return 1;
    }

    printf("%.1f V DC\n", voltage);
    printf("%.1f A in phase a at %.2f ms\n", current[count / 4], 1e3 * time[count / 4]);
    printf("%.1f mWb and %.1f N m\n", 1e3 * flux_linkage[0], torque);
    fluxbridge_free(fb);
    return 0;
}
