/* Simulated vacuum fluorescent character modules. docs/c.md is the manual.
 *
 * All time is simulated. A handle may be used by one thread at a time. What a call hands out
 * belongs to the handle, and lasts until the same function is called on it again, or it is closed.
 * A call that fails changes nothing, except that a failed open sets the handle to NULL. */
#ifndef VFD_H
#define VFD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    VFD_OK = 0,
    VFD_NULL_POINTER = 1,
    VFD_BAD_NAME = 2,  /* a module, setting, pin or port that does not exist here */
    VFD_BAD_VALUE = 3, /* a level, time or size out of range */
    VFD_BAD_STATE = 4, /* a saved state that is damaged, or is another module's */
    VFD_BUG = 5        /* a fault in the library; close the handle */
} vfd_status;

/* Why this thread's latest failed call failed. Never NULL; it lasts until the next failure. */
const char *vfd_error(void);

/* Dot (row, column) of a cell is bit row * 5 + column, from the top left. Bits 35 to 38 are the
 * underbar, period, comma and triangle. */
#define VFD_DOT(cell, row, column) ((int)((cell) >> ((row) * 5 + (column)) & 1))

typedef struct {
    size_t rows, columns;
    size_t cursor;           /* from 0 along the rows; a Vorne's can lie past the screen */
    const char *const *text; /* [rows]: the screen memory in UTF-8, blanks included */
    const uint64_t *dots;    /* [rows * columns]: what lit in one frame of the tube's pins */
    const double *duty;      /* [columns]: the fraction of that frame for which it was lit */
} vfd_screen;

/* ---- For a driver's unit test: a module whose pins are held against its datasheet ---- */

typedef struct vfd_display vfd_display;

typedef struct {
    const char *rule, *message;
    uint64_t at_ns;
    int64_t measured_ns, limit_ns; /* -1 unless the rule is about a time */
} vfd_finding;

typedef struct {
    size_t violation_count, warning_count;
    const vfd_finding *violations, *warnings; /* the first few of each rule, in order of time */
} vfd_findings;

/* module: "noritake", "century-105" or a part number. settings: as "baud=9600 parity=none", or "".
 * The module has had its start-up time, and its pins are at rest. */
vfd_status vfd_display_open(const char *module, const char *settings, vfd_display **display);
void vfd_display_close(vfd_display *display); /* NULL does nothing */

/* pin: "wr_n", "d3", "busy" and so on, at level 0 or 1; or "d", with a byte. Each takes 20 ns. */
vfd_status vfd_display_set_pin(vfd_display *display, const char *pin, unsigned level);
vfd_status vfd_display_read_pin(vfd_display *display, const char *pin, unsigned *level);
vfd_status vfd_display_wait(vfd_display *display, uint64_t ns);
/* One frame at the module's baud rate. It returns when the last stop bit has ended. */
vfd_status vfd_display_send_serial(vfd_display *display, uint8_t byte);

/* These tell how things will stand once the module has finished, and take no time. */
vfd_status vfd_display_screen(vfd_display *display, vfd_screen *screen);
vfd_status vfd_display_findings(vfd_display *display, vfd_findings *findings);

/* ---- For an emulator: pins in, pins out, and no checks ---- */

typedef struct vfd_model vfd_model;

/* Any level but 0 is high. RS is a0, R/W is wr_n, and E is rd_n.
 * Start from the inputs in vfd_pins: all zeros would hold the module in reset. */
typedef struct {
    uint8_t d, cs_n, a0, wr_n, rd_n, ld, rxd, reset_n;
} vfd_inputs;

typedef struct {
    uint64_t now_ns;
    vfd_inputs inputs;
    uint8_t d_out, d_oe; /* the module's byte, and whether it drives it */
    uint8_t busy, bell;
} vfd_pins;

/* The module is at the instant of power-on. */
vfd_status vfd_model_open(const char *module, const char *settings, vfd_model **model);
void vfd_model_close(vfd_model *model); /* NULL does nothing */

vfd_status vfd_model_set_inputs(vfd_model *model, const vfd_inputs *inputs);
vfd_status vfd_model_pins(vfd_model *model, vfd_pins *pins);
/* Moves to a time since power-on, of up to 200 days. The past is ignored. */
vfd_status vfd_model_advance_to(vfd_model *model, uint64_t ns);
vfd_status vfd_model_screen(vfd_model *model, vfd_screen *screen);

/* A buffer of this size holds any saved state. */
#define VFD_STATE_MAX 4096

vfd_status vfd_model_save(vfd_model *model, void *state, size_t capacity, size_t *size);
/* The model must have been opened with the module and settings that the state was saved with. */
vfd_status vfd_model_restore(vfd_model *model, const void *state, size_t size);

#ifdef __cplusplus
}
#endif

#endif
