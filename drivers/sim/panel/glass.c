#include "drivers/sim/panel/glass.h"

#include <math.h>

#define USUAL_LEVEL 240
#define LEAST_SHARE 0.33 /* of that level, at contrast 0 */
#define CROSSTALK 0.04   /* the light lost along a fully lit row */
#define GLOW 0.22        /* of the lines through a shorted pixel */
/* A leak takes a fixed current from its pixel, so it shows most at low drive. */
#define LEAKY_AT_LOW_DRIVE 0.35
#define LEAKY_AT_FULL_DRIVE 0.85

#define BIT(n) ((uint64_t)1 << (n))

/* The chip's line that reaches each row of the glass. The glass is bonded to the pads that the
 * module's own settings would use; the chip's present settings decide what those pads carry. */
static void trace_rows(const OqcSimModule *module, const OqcSimChip *chip, int *lines)
{
    const OqcController *controller = module->controller;
    int on_pad[OQC_BITMAP_MAX_HEIGHT] = {0};

    for (int line = 0; line < controller->rows; line++)
        on_pad[oqc_sim_chip_common_pad(controller, chip->registers.pin_order, line)] = line;
    for (int y = 0; y < module->height; y++) {
        int slot = y - module->row_offset;
        int line = module->scan_down ? module->height - 1 - slot : slot;
        int upright = (line + controller->rows) % controller->rows;

        lines[y] = on_pad[oqc_sim_chip_common_pad(controller, module->pin_order, upright)];
    }
}

static void trace_columns(const OqcSimModule *module, const OqcSimChip *chip, int *lines)
{
    const OqcController *controller = module->controller;
    int on_pad[OQC_BITMAP_MAX_WIDTH] = {0};

    for (int line = 0; line < controller->columns; line++)
        on_pad[oqc_sim_chip_segment_pad(controller, chip->registers.pin_order, line)] = line;
    for (int x = 0; x < module->width; x++) {
        int column = module->column_offset + x;
        int upright = module->remap ? controller->columns - 1 - column : column;

        lines[x] = on_pad[oqc_sim_chip_segment_pad(controller, module->pin_order, upright)];
    }
}

static int posed_row(const OqcSimUnit *unit, int y)
{
    int height = unit->module.height;

    if (unit->pose == OQC_SIM_UPSIDE_DOWN)
        return height - 1 - y;
    return unit->pose == OQC_SIM_ROLLED ? (y + height / 3) % height : y;
}

static uint64_t gather_rows(uint64_t column, const int *ram_rows, int height)
{
    uint64_t lit = 0;

    for (int y = 0; y < height; y++)
        if (ram_rows[y] >= 0 && (column & BIT(ram_rows[y])))
            lit |= BIT(y);
    return lit;
}

static void scan(const OqcSimUnit *unit, const OqcSimChip *chip, OqcSimFrame *frame)
{
    const OqcSimModule *module = &unit->module;
    const OqcSimRegisters *registers = &chip->registers;
    int commons[OQC_BITMAP_MAX_HEIGHT];
    int segments[OQC_BITMAP_MAX_WIDTH];
    int ram_rows[OQC_BITMAP_MAX_HEIGHT];
    uint64_t last = 0, last_lit = 0; /* columns mostly repeat */

    trace_rows(module, chip, commons);
    trace_columns(module, chip, segments);
    for (int y = 0; y < module->height; y++) {
        frame->slots[y] = oqc_sim_chip_slot(chip, commons[posed_row(unit, y)]);
        ram_rows[y] = oqc_sim_chip_ram_row(chip, commons[posed_row(unit, y)]);
    }
    for (int x = 0; x < module->width; x++) {
        uint64_t column =
            chip->ram[segments[unit->pose == OQC_SIM_MIRRORED ? module->width - 1 - x : x]];

        column = registers->all_on ? G_MAXUINT64 : registers->inverted ? ~column : column;
        if (column == 0)
            continue;
        if (column != last)
            last_lit = gather_rows(column, ram_rows, module->height);
        last = column;
        frame->lit[x] = last_lit;
    }
}

/* Each of two shorted lines shows what either is sent. */
static void short_lines(const OqcSimFault *fault, int width, OqcSimFrame *frame)
{
    if (fault->column >= 0) {
        frame->lit[fault->column] |= frame->lit[fault->column + fault->gap];
        frame->lit[fault->column + fault->gap] = frame->lit[fault->column];
        return;
    }

    uint64_t pair = BIT(fault->row) | BIT(fault->row + fault->gap);

    for (int x = 0; x < width; x++)
        if (frame->lit[x] & pair)
            frame->lit[x] |= pair;
}

static void damage(const OqcSimFault *fault, int width, OqcSimFrame *frame)
{
    if (fault->kind == OQC_SIM_FAULT_LINE_SHORT)
        short_lines(fault, width, frame);
    else if (fault->kind == OQC_SIM_FAULT_STUCK_PIXEL)
        frame->lit[fault->column] |= BIT(fault->row);
    else if (fault->kind == OQC_SIM_FAULT_MISSING_LINE && fault->column >= 0)
        frame->cut[fault->column] |= G_MAXUINT64 << fault->from;
    else if (fault->kind == OQC_SIM_FAULT_MISSING_LINE)
        for (int x = fault->from; x < width; x++)
            frame->cut[x] |= BIT(fault->row);
}

void oqc_sim_glass_frame(const OqcSimUnit *unit, const OqcSimChip *chip, OqcSimFrame *frame)
{
    *frame = (OqcSimFrame){.drive = (double)chip->registers.contrast / unit->module.contrast};
    scan(unit, chip, frame);
    for (guint i = 0; i < unit->faults.count; i++)
        damage(&unit->faults.items[i], unit->module.width, frame);
    for (int x = 0; x < unit->module.width && unit->faults.count > 0; x++) {
        frame->open[x] = frame->lit[x] & frame->cut[x];
        frame->lit[x] &= ~frame->cut[x];
    }
}

static void shade_patch(const OqcSimPatch *patch, double drive, OqcSimPicture *picture)
{
    double depth = patch->depth * (patch->resistive ? drive : 1);

    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            double distance = MIN(hypot(x - patch->x, y - patch->y) / patch->radius, 1);
            double loss = depth * (1 + cos(G_PI * distance)) / 2;

            picture->levels[y][x] = (uint8_t)(picture->levels[y][x] * (1 - loss));
        }
    }
}

static void glow(const OqcSimFrame *frame, int x, int y, double level, OqcSimPicture *picture)
{
    if (!(frame->cut[x] & BIT(y)))
        picture->levels[y][x] = MAX(picture->levels[y][x], (uint8_t)(GLOW * level));
}

/* A shorted pixel is dark, and leaks into its row and its column, which glow. */
static void shade_short(const OqcSimFault *fault, const OqcSimFrame *frame, double level,
                        OqcSimPicture *picture)
{
    for (int x = 0; x < picture->width; x++)
        glow(frame, x, fault->row, level, picture);
    for (int y = 0; y < picture->height; y++)
        glow(frame, fault->column, y, level, picture);
}

static void shade_faults(const OqcSimUnit *unit, const OqcSimFrame *frame, double drive,
                         double level, OqcSimPicture *picture)
{
    const OqcSimFault *end = unit->faults.items + unit->faults.count;

    for (const OqcSimFault *fault = unit->faults.items; fault < end; fault++)
        if (fault->kind == OQC_SIM_FAULT_PIXEL_SHORT)
            shade_short(fault, frame, level, picture);
    for (const OqcSimFault *fault = unit->faults.items; fault < end; fault++) {
        if (!oqc_sim_fault_is_pixel(fault->kind))
            continue;

        uint8_t *pixel = &picture->levels[fault->row][fault->column];
        double leaky = LEAKY_AT_LOW_DRIVE + (LEAKY_AT_FULL_DRIVE - LEAKY_AT_LOW_DRIVE) * drive;

        if (fault->kind == OQC_SIM_FAULT_PIXEL_SHORT)
            *pixel = 0;
        else if (fault->kind == OQC_SIM_FAULT_DARKER_PIXEL)
            *pixel = (uint8_t)(*pixel * leaky);
    }
    if (unit->patch.depth > 0)
        shade_patch(&unit->patch, drive, picture);
}

void oqc_sim_glass_paint(const OqcSimUnit *unit, const OqcSimFrame *frame, OqcSimPicture *picture)
{
    double drive = MIN(frame->drive, 1);
    double level = USUAL_LEVEL * (LEAST_SHARE + (1 - LEAST_SHARE) * drive);
    const int width = picture->width;
    float columns[OQC_BITMAP_MAX_WIDTH];
    uint64_t used_rows = 0;

    for (int x = 0; x < width; x++) {
        columns[x] = (float)(level * (1 + unit->column_error[x]));
        used_rows |= frame->lit[x];
    }
    for (; used_rows != 0; used_rows &= used_rows - 1) {
        int y = __builtin_ctzll(used_rows), load = 0;
        uint8_t *levels = picture->levels[y];

        for (int x = 0; x < width; x++)
            load += (int)(frame->lit[x] >> y & 1);

        float row = (float)(1 + unit->row_error[y] - CROSSTALK * load / width);

        for (int x = 0; x < width; x++)
            if (frame->lit[x] >> y & 1)
                levels[x] = (uint8_t)(columns[x] * row);
    }
    shade_faults(unit, frame, drive, level, picture);
}
