/* random_cases.h: seeded scenarios for the property test. */
#ifndef FB_RANDOM_CASES_H
#define FB_RANDOM_CASES_H

/* The YAML of a random machine on one of the standard loads, from open circuit to short circuit. */
const char *random_load_case(int seed);

/* The same on imposed current, a balanced load or none. */
const char *random_sinusoidal_case(int seed);

/* The same on a random netlist, with events at random times. */
const char *random_netlist_case(int seed);

#endif
