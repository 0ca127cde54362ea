/* machine.h: the one interface through which a circuit sees any machine.
 *
 * Position is the electrical angle θ. Currents flow into the windings, so that a winding's voltage
 * is R i + dΨ/dt, and Ψ = ∂W′/∂i for the co-energy W′(θ, i). A machine is read-only once built;
 * all that changes during a run lives in a workspace, one for each thread. */
#ifndef FB_MACHINE_H
#define FB_MACHINE_H

#include "base/arena.h"
#include "models/series.h"

enum { FB_PHASES = 3, FB_MOST_POLES = 10000 };

typedef enum fb_connection { FB_STAR, FB_DELTA } fb_connection;

/* Their names, for a key table. */
extern const char *const FB_CONNECTIONS[];

/* The windings of one phase and path are in series; the paths of a phase are in parallel. */
typedef struct fb_winding {
    int phase, path;
    double resistance;
    double share; /* of its phase's parallel paths, for which it stands */
    bool tapped;  /* the turns between a tap and their coil's end, which a fault may short */
} fb_winding;

/* How the coils lie. All is 0 where that is not known. */
typedef struct fb_coil_facts {
    const char *layout; /* such as "A -A -B B" */
    double factor;      /* the fundamental's winding factor */
    int slots, layers, pitch;
    int sector_slots, sector_poles; /* what is solved; antiperiodic if the poles are odd */
} fb_coil_facts;

/* What a solution gives, in arrays that the caller owns. */
typedef struct fb_linkage {
    double *flux;  /* Ψ, end windings included; one for each winding */
    double *slope; /* ∂Ψ/∂θ at constant current; NULL, with `inductance`, if not wanted */
    double *inductance; /* ∂Ψ/∂i; windings × windings */
    double torque;      /* ∂W′/∂θ; times `angle_per_travel` for the torque on the shaft */
    double *coenergy;   /* W′, to within a constant; NULL if not wanted */
} fb_linkage;

typedef struct fb_machine fb_machine;
typedef struct fb_shelf fb_shelf;

/* What each kind of model supplies. Only `solve` is required. */
typedef struct fb_machine_ops {
    fb_status (*open)(const fb_machine *machine, void **workspace, fb_error *err);
    fb_status (*solve)(const fb_machine *machine, void *workspace, double angle,
                       const double *current, fb_linkage *linkage, fb_error *err);
    void (*close)(void *workspace);
    void (*release)(void *model); /* whatever the model holds outside the machine's arena */
} fb_machine_ops;

struct fb_machine {
    fb_arena arena;
    const fb_machine_ops *ops;
    void *model;
    fb_shelf *shelf; /* its tables: the one part that grows, under its own locks */

    int poles;
    bool linear;             /* it travels in metres, and force stands in place of torque */
    double angle_per_travel; /* dθ over the shaft's travel: pole pairs, or π over the pole pitch */
    fb_connection connection;
    int winding_count;
    fb_winding *windings;
    fb_coil_facts coils;
    bool lopsided;    /* the phases' windings do not couple alike */
    bool closed_form; /* a solution is exact, cannot fail, and costs next to nothing */
    bool constant;    /* Ψ is just `no_load` plus `inductance` times the current */

    /* NULL, NAN or 0 nodes for a machine without geometry. */
    const struct fb_anatomy *anatomy; /* NULL too unless it is made of layers */
    const struct fb_plane *plane;     /* from which its section is drawn */
    double magnet_mass, copper_mass, steel_mass;
    double gap_flux_density;     /* the fundamental's peak, in the winding or the clearance */
    double gap_harmonics_square; /* there: Σ peak² over the odd orders from 3; 0 if not known */
    int nodes;

    /* At zero current, against θ: a channel for each winding's Ψ, and a last one for ∂W′/∂θ. */
    fb_series no_load;
    double *inductance; /* ∂Ψ/∂i at θ = 0 and zero current; windings × windings */
};

/* An empty machine with windings that its builder still has to describe. */
fb_status fb_machine_create(int poles, fb_connection connection, int winding_count,
                            fb_machine **machine, fb_error *err);

void fb_machine_make_linear(fb_machine *machine, double pole_pitch);

/* The builder's last step: fills `inductance`, and `no_load` unless the builder has. */
fb_status fb_machine_survey(fb_machine *machine, fb_error *err);

/* Accepts NULL. */
void fb_machine_free(fb_machine *machine);

fb_status fb_machine_open(const fb_machine *machine, void **workspace, fb_error *err);
void fb_machine_close(const fb_machine *machine, void *workspace);

static inline fb_status fb_machine_solve(const fb_machine *machine, void *workspace, double angle,
                                         const double *current, fb_linkage *linkage, fb_error *err)
{
    return machine->ops->solve(machine, workspace, angle, current, linkage, err);
}

#endif
