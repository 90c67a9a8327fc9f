#include "drivers/sim/panel/glass.h"

#include <math.h>

#define USUAL_LEVEL 240
#define LEAST_SHARE 0.33 /* of that level, at contrast 0 */
#define CROSSTALK 0.04   /* the light lost along a fully lit row */
#define GLOW 0.22        /* of the lines through a shorted pixel */
/* A leak takes a fixed current from its pixel, so it shows most at low drive. */
#define LEAKY_AT_LOW_DRIVE 0.35
#define LEAKY_AT_FULL_DRIVE 0.85

/* The chip's line that reaches each row of the frame. The glass is bonded to the pads that the
 * module's own settings would use; the chip's present settings decide what those pads carry. */
static void trace_rows(const OqcSimModule *module, const OqcSimChip *chip, int *lines)
{
    const OqcSimChipType *type = chip->type;
    const int height = oqc_sim_module_commons(module);
    const int first = type->exchanged ? module->column_offset : 0;
    int on_pad[OQC_BITMAP_MAX_HEIGHT] = {0};

    for (int line = 0; line < type->commons; line++)
        on_pad[oqc_sim_chip_common_pad(type, chip->registers.pin_order, line)] = line;
    for (int y = 0; y < height; y++) {
        int slot = first + y - module->row_offset;
        int line = module->scan_down ? height - 1 - slot : slot;
        int upright = (line + type->commons) % type->commons;

        lines[y] = on_pad[oqc_sim_chip_common_pad(type, module->pin_order, upright)];
    }
}

static void trace_columns(const OqcSimModule *module, const OqcSimChip *chip, int *lines)
{
    const OqcSimChipType *type = chip->type;
    const int first = type->exchanged ? 0 : module->column_offset;
    int on_pad[OQC_BITMAP_MAX_WIDTH] = {0};

    for (int line = 0; line < type->segments; line++)
        on_pad[oqc_sim_chip_segment_pad(type, chip->registers.pin_order, line)] = line;
    for (int x = 0; x < oqc_sim_module_segments(module); x++) {
        int upright = module->remap ? type->segments - 1 - (first + x) : first + x;

        lines[x] = on_pad[oqc_sim_chip_segment_pad(type, module->pin_order, upright)];
    }
}

static int posed_row(const OqcSimUnit *unit, int y)
{
    int height = oqc_sim_module_commons(&unit->module);

    if (unit->pose == OQC_SIM_UPSIDE_DOWN)
        return height - 1 - y;
    return unit->pose == OQC_SIM_ROLLED ? (y + height / 3) % height : y;
}

static OqcSimColumn gather_rows(OqcSimColumn column, const int *ram_rows, int height)
{
    OqcSimColumn lit = OQC_SIM_COLUMN_EMPTY;

    for (int y = 0; y < height; y++)
        if (ram_rows[y] >= 0)
            lit[y / 64] |= (column[ram_rows[y] / 64] >> ram_rows[y] % 64 & 1) << y % 64;
    return lit;
}

static void scan(const OqcSimUnit *unit, const OqcSimChip *chip, OqcSimFrame *frame)
{
    const OqcSimModule *module = &unit->module;
    const OqcSimRegisters *registers = &chip->registers;
    const int width = oqc_sim_module_segments(module), height = oqc_sim_module_commons(module);
    int commons[OQC_BITMAP_MAX_HEIGHT];
    int segments[OQC_BITMAP_MAX_WIDTH];
    int ram_rows[OQC_BITMAP_MAX_HEIGHT];
    OqcSimColumn last = OQC_SIM_COLUMN_EMPTY, last_lit = last; /* columns mostly repeat */

    trace_rows(module, chip, commons);
    trace_columns(module, chip, segments);
    for (int y = 0; y < height; y++) {
        frame->slots[y] = oqc_sim_chip_slot(chip, commons[posed_row(unit, y)]);
        ram_rows[y] = oqc_sim_chip_ram_row(chip, commons[posed_row(unit, y)]);
    }

    const OqcSimColumn whole = oqc_sim_column_from(0);
    /* The junk in bits that no RAM stands behind would make like columns differ. */
    const OqcSimColumn real = chip->type->commons < OQC_BITMAP_MAX_HEIGHT
                                  ? ~oqc_sim_column_from(chip->type->commons)
                                  : whole;

    for (int x = 0; x < width; x++) {
        OqcSimColumn column =
            chip->ram[segments[unit->pose == OQC_SIM_MIRRORED ? width - 1 - x : x]];

        column = real & (registers->all_on ? whole : registers->inverted ? ~column : column);
        if (!oqc_sim_column_any(column))
            continue;
        if (oqc_sim_column_any(column ^ last))
            last_lit = gather_rows(column, ram_rows, height);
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

    OqcSimColumn pair =
        oqc_sim_column_bit(fault->row) | oqc_sim_column_bit(fault->row + fault->gap);

    for (int x = 0; x < width; x++)
        if (oqc_sim_column_any(frame->lit[x] & pair))
            frame->lit[x] |= pair;
}

static void damage(const OqcSimFault *fault, int width, OqcSimFrame *frame)
{
    if (fault->kind == OQC_SIM_FAULT_LINE_SHORT)
        short_lines(fault, width, frame);
    else if (fault->kind == OQC_SIM_FAULT_STUCK_PIXEL)
        frame->lit[fault->column] |= oqc_sim_column_bit(fault->row);
    else if (fault->kind == OQC_SIM_FAULT_MISSING_LINE && fault->column >= 0)
        frame->cut[fault->column] |= oqc_sim_column_from(fault->from);
    else if (fault->kind == OQC_SIM_FAULT_MISSING_LINE)
        for (int x = fault->from; x < width; x++)
            frame->cut[x] |= oqc_sim_column_bit(fault->row);
}

void oqc_sim_glass_frame(const OqcSimUnit *unit, const OqcSimChip *chip, OqcSimFrame *frame)
{
    const int width = oqc_sim_module_segments(&unit->module);

    *frame = (OqcSimFrame){.drive = (double)chip->registers.contrast / unit->module.contrast};
    scan(unit, chip, frame);
    for (guint i = 0; i < unit->faults.count; i++) {
        const OqcSimFault fault = oqc_sim_unit_in_frame(unit, &unit->faults.items[i]);

        damage(&fault, width, frame);
    }
    for (int x = 0; x < width && unit->faults.count > 0; x++) {
        frame->open[x] = frame->lit[x] & frame->cut[x];
        frame->lit[x] &= ~frame->cut[x];
    }
}

static void shade_patch(const OqcSimPatch *patch, double drive, OqcGlassPicture *picture)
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

static void glow(const OqcSimFrame *frame, int x, int y, double level, OqcGlassPicture *picture)
{
    if (!oqc_sim_column_has(frame->cut[x], y))
        picture->levels[y][x] = MAX(picture->levels[y][x], (uint8_t)(GLOW * level));
}

/* A shorted pixel is dark, and leaks into its row and its column, which glow. */
static void shade_short(const OqcSimFault *fault, const OqcSimFrame *frame, double level,
                        OqcGlassPicture *picture)
{
    for (int x = 0; x < picture->width; x++)
        glow(frame, x, fault->row, level, picture);
    for (int y = 0; y < picture->height; y++)
        glow(frame, fault->column, y, level, picture);
}

static void shade_faults(const OqcSimUnit *unit, const OqcSimFrame *frame, double drive,
                         double level, OqcGlassPicture *picture)
{
    const double leaky = LEAKY_AT_LOW_DRIVE + (LEAKY_AT_FULL_DRIVE - LEAKY_AT_LOW_DRIVE) * drive;

    for (guint i = 0; i < unit->faults.count; i++) {
        const OqcSimFault fault = oqc_sim_unit_in_frame(unit, &unit->faults.items[i]);

        if (fault.kind == OQC_SIM_FAULT_PIXEL_SHORT)
            shade_short(&fault, frame, level, picture);
    }
    for (guint i = 0; i < unit->faults.count; i++) {
        const OqcSimFault fault = oqc_sim_unit_in_frame(unit, &unit->faults.items[i]);

        if (fault.kind == OQC_SIM_FAULT_PIXEL_SHORT)
            picture->levels[fault.row][fault.column] = 0;
        else if (fault.kind == OQC_SIM_FAULT_DARKER_PIXEL)
            picture->levels[fault.row][fault.column] =
                (uint8_t)(picture->levels[fault.row][fault.column] * leaky);
    }
}

static void paint_frame(const OqcSimUnit *unit, const OqcSimFrame *frame, double level,
                        OqcGlassPicture *picture)
{
    const int width = picture->width;
    float columns[OQC_BITMAP_MAX_WIDTH];
    OqcSimColumn used_rows = OQC_SIM_COLUMN_EMPTY;

    for (int x = 0; x < width; x++) {
        columns[x] = (float)(level * (1 + unit->column_error[x]));
        used_rows |= frame->lit[x];
    }
    for (int y = 0; y < picture->height; y++) {
        const int word = y / 64, bit = y % 64;
        uint8_t *levels = picture->levels[y];
        int load = 0;

        if (!oqc_sim_column_has(used_rows, y))
            continue;
        for (int x = 0; x < width; x++)
            load += (int)(frame->lit[x][word] >> bit & 1);

        float row = (float)(1 + unit->row_error[y] - CROSSTALK * load / width);

        for (int x = 0; x < width; x++)
            if (frame->lit[x][word] >> bit & 1)
                levels[x] = (uint8_t)(columns[x] * row);
    }
}

static void exchange_axes(OqcGlassPicture *picture)
{
    const OqcGlassPicture before = *picture;

    *picture = (OqcGlassPicture){.width = before.height, .height = before.width};
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++)
            picture->levels[y][x] = before.levels[x][y];
}

void oqc_sim_glass_paint(const OqcSimUnit *unit, const OqcSimFrame *frame, OqcGlassPicture *picture)
{
    double drive = MIN(frame->drive, 1);
    double level = USUAL_LEVEL * (LEAST_SHARE + (1 - LEAST_SHARE) * drive);

    picture->width = oqc_sim_module_segments(&unit->module);
    picture->height = oqc_sim_module_commons(&unit->module);
    paint_frame(unit, frame, level, picture);
    shade_faults(unit, frame, drive, level, picture);
    if (unit->module.scans_columns)
        exchange_axes(picture);
    if (unit->patch.depth > 0)
        shade_patch(&unit->patch, drive, picture);
}
