#include "models/analysis/analysis.h"

#include "base/numbers.h"
#include "models/analysis/forces/demagnetisation.h"
#include "models/analysis/forces/forces.h"
#include "models/analysis/heat/air.h"
#include "models/analysis/heat/thermal.h"
#include "models/analysis/losses/core_loss.h"
#include "models/analysis/losses/curvature_loss.h"
#include "models/analysis/losses/rotor_loss.h"
#include "models/analysis/losses/winding_loss.h"
#include "models/anatomy.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* In this order, since temperatures follow from losses, and the magnets' knee from temperature. */
static const struct {
    fb_analysis of;
    bool needs_period;
    fb_status (*find)(fb_inquiry *inquiry, fb_error *err);
} STEPS[] = {
    {FB_LOSSES, true, fb_find_winding_loss},  {FB_LOSSES, true, fb_find_core_loss},
    {FB_LOSSES, true, fb_add_curvature_loss}, {FB_LOSSES, true, fb_find_rotor_loss},
    {FB_LOSSES, true, fb_find_friction},      {FB_THERMAL, true, fb_find_temperatures},
    {FB_FORCES, false, fb_find_forces},       {FB_DEMAGNETISATION, false, fb_find_demagnetisation},
};

void fb_inquiry_note(const fb_inquiry *inquiry, const char *format, ...)
{
    if (!inquiry->note)
        return;
    char text[FB_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    inquiry->note(inquiry->context, text);
}

double fb_further_losses(const fb_inquiry *inquiry)
{
    static const fb_finding LOSSES[] = {FB_WINDING_EDDY_LOSS, FB_MAGNET_LOSS,  FB_SLEEVE_LOSS,
                                        FB_CORE_LOSS,         FB_WINDAGE_LOSS, FB_BEARING_LOSS};
    double sum = 0.0;
    for (int k = 0; k < FB_COUNT(LOSSES); k++)
        sum += isnan(inquiry->finding[LOSSES[k]]) ? 0.0 : inquiry->finding[LOSSES[k]];
    return sum;
}

fb_status fb_analyse(const bool wanted[FB_ANALYSES], fb_inquiry *inquiry, fb_error *err)
{
    for (int k = 0; k < FB_FINDINGS; k++)
        inquiry->finding[k] = NAN;
    if (!inquiry->machine->anatomy) {
        fb_inquiry_note(inquiry, "The analyses need a machine that is given by its dimensions: of "
                                 "kind axial, radial or tubular.");
        return FB_OK;
    }
    const bool has_period = inquiry->duty->count > 0;
    if (!has_period && (wanted[FB_LOSSES] || wanted[FB_THERMAL]))
        fb_inquiry_note(inquiry, "Losses and temperatures need a whole period of steady rotation "
                                 "at the end of the run.");
    for (int k = 0; k < FB_COUNT(STEPS); k++) {
        const bool asked = wanted[STEPS[k].of] || (STEPS[k].of == FB_LOSSES && wanted[FB_THERMAL]);
        if (asked && (has_period || !STEPS[k].needs_period))
            FB_TRY(STEPS[k].find(inquiry, err));
    }
    return FB_OK;
}
