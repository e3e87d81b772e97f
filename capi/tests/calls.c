/* Every function and field of vfd.h, and every way to call it wrongly. */
#include <assert.h>
#include <string.h>
#include <vfd.h>

#define OK(call) assert((call) == VFD_OK)
#define FAILS(call, status, words) assert((call) == (status) && strstr(vfd_error(), words))

static void null_pointers(vfd_display *display, vfd_model *model) {
    vfd_display *no_display = display;
    vfd_model *no_model = model;
    vfd_screen screen;
    vfd_findings findings;
    vfd_pins pins = {0};
    unsigned level;
    size_t size;
    char state[VFD_STATE_MAX] = "";

#define IS_NULL(call) FAILS(call, VFD_NULL_POINTER, "is NULL")
    IS_NULL(vfd_display_open(NULL, "", &no_display));
    IS_NULL(vfd_display_open("flip", NULL, &no_display));
    IS_NULL(vfd_display_open("flip", "", NULL));
    IS_NULL(vfd_model_open(NULL, "", &no_model));
    IS_NULL(vfd_model_open("flip", NULL, &no_model));
    IS_NULL(vfd_model_open("flip", "", NULL));
    assert(!no_display && !no_model);
    IS_NULL(vfd_display_set_pin(NULL, "d", 0));
    IS_NULL(vfd_display_set_pin(display, NULL, 0));
    IS_NULL(vfd_display_read_pin(NULL, "d", &level));
    IS_NULL(vfd_display_read_pin(display, NULL, &level));
    IS_NULL(vfd_display_read_pin(display, "d", NULL));
    IS_NULL(vfd_display_wait(NULL, 1));
    IS_NULL(vfd_display_send_serial(NULL, 1));
    IS_NULL(vfd_display_screen(NULL, &screen));
    IS_NULL(vfd_display_screen(display, NULL));
    IS_NULL(vfd_display_findings(NULL, &findings));
    IS_NULL(vfd_display_findings(display, NULL));
    IS_NULL(vfd_model_set_inputs(NULL, &pins.inputs));
    IS_NULL(vfd_model_set_inputs(model, NULL));
    IS_NULL(vfd_model_pins(NULL, &pins));
    IS_NULL(vfd_model_pins(model, NULL));
    IS_NULL(vfd_model_advance_to(NULL, 1));
    IS_NULL(vfd_model_screen(NULL, &screen));
    IS_NULL(vfd_model_screen(model, NULL));
    IS_NULL(vfd_model_save(NULL, state, sizeof state, &size));
    IS_NULL(vfd_model_save(model, NULL, sizeof state, &size));
    IS_NULL(vfd_model_save(model, state, sizeof state, NULL));
    IS_NULL(vfd_model_restore(NULL, state, 1));
    IS_NULL(vfd_model_restore(model, NULL, 1));
    vfd_display_close(NULL);
    vfd_model_close(NULL);
}

static void bad_names_and_values(vfd_display *flip, vfd_model *model) {
    vfd_display *other;
    unsigned level;

    FAILS(vfd_display_open("noritaki", "", &other), VFD_BAD_NAME, "Did you mean noritake?");
    FAILS(vfd_display_open("\xFF", "", &other), VFD_BAD_NAME, "unknown module");
    FAILS(vfd_display_open("flip", "baud=7", &other), VFD_BAD_NAME, "no baud rate 7");
    FAILS(vfd_display_open("flip", "fast", &other), VFD_BAD_NAME, "name=value");
    FAILS(vfd_display_open("flip", "pin-ns=soon", &other), VFD_BAD_VALUE, "a number");
    FAILS(vfd_display_set_pin(flip, "strobe", 0), VFD_BAD_NAME, "unknown pin");
    FAILS(vfd_display_set_pin(flip, "ld", 0), VFD_BAD_NAME, "has no pin ld");
    FAILS(vfd_display_set_pin(flip, "busy", 0), VFD_BAD_NAME, "output");
    FAILS(vfd_display_read_pin(flip, "busy", &level), VFD_BAD_NAME, "has no pin busy");
    FAILS(vfd_display_set_pin(flip, "wr_n", 2), VFD_BAD_VALUE, "0 or 1");
    FAILS(vfd_display_set_pin(flip, "d", 256), VFD_BAD_VALUE, "0 to 255");
    FAILS(vfd_display_wait(flip, UINT64_MAX), VFD_BAD_VALUE, "200 days");
    FAILS(vfd_model_advance_to(model, UINT64_MAX), VFD_BAD_VALUE, "200 days");
    OK(vfd_display_open("vorne", "", &other));
    FAILS(vfd_display_send_serial(other, 'A'), VFD_BAD_NAME, "has no pin rxd");
    vfd_display_close(other);
}

static void serial_text_dots_and_findings(void) {
    vfd_display *display;
    vfd_screen screen;
    vfd_findings findings;

    OK(vfd_display_open("CU20045SCPB", " Baud=9600\tpin-ns=100\r\n", &display));
    OK(vfd_display_send_serial(display, 'T'));
    OK(vfd_display_send_serial(display, 0x02));
    OK(vfd_display_wait(display, 5000000000u));
    OK(vfd_display_set_pin(display, "/CS", 0));
    OK(vfd_display_set_pin(display, "d", 0xC4));
    OK(vfd_display_set_pin(display, "wr_n", 0));
    OK(vfd_display_set_pin(display, "wr_n", 1));

    OK(vfd_display_screen(display, &screen));
    OK(vfd_display_findings(display, &findings));
    assert(screen.rows == 4 && screen.columns == 20 && screen.cursor == 2);
    assert(!strncmp(screen.text[0], "T\xC3\x84 ", 4) && strlen(screen.text[3]) == 20);
    assert(VFD_DOT(screen.dots[0], 6, 2) && !VFD_DOT(screen.dots[0], 6, 0) && !screen.dots[79]);
    assert(screen.duty[19] > 0.04 && screen.duty[19] < 0.05);
    assert(findings.violation_count == 1 && !strcmp(findings.violations[0].rule, "wr-pulse"));
    assert(findings.violations[0].measured_ns == 100 && findings.violations[0].limit_ns == 160);
    assert(findings.violations[0].at_ns > 5000000000u);
    assert(findings.warning_count == 1 && findings.warnings[0].limit_ns == -1);
    assert(strstr(findings.warnings[0].message, "02"));
    vfd_display_close(display);
}

static void busy_lasts_through_start_up(void) {
    const char *settings[] = {"at-power-on=no", "at-power-on=yes"};
    for (unsigned early = 0; early < 2; early++) {
        vfd_display *display;
        unsigned busy;
        OK(vfd_display_open("samsung", settings[early], &display));
        OK(vfd_display_read_pin(display, "busy", &busy));
        assert(busy == early);
        vfd_display_close(display);
    }
}

/* Writes a byte with A0 low, and reads the status: the 8041's IBF is its bit 1. */
static void pins_in_and_out(void) {
    vfd_model *model;
    vfd_pins pins;

    OK(vfd_model_open("century-105", "pace=fast", &model));
    OK(vfd_model_advance_to(model, 2000000));
    OK(vfd_model_pins(model, &pins));
    assert(pins.now_ns == 2000000 && !pins.d_oe && !pins.busy && !pins.bell);
    assert(pins.inputs.cs_n && pins.inputs.wr_n && pins.inputs.rd_n);
    assert(pins.inputs.rxd && pins.inputs.reset_n && !pins.inputs.a0 && !pins.inputs.ld);

    pins.inputs.d = 0x07;
    pins.inputs.cs_n = pins.inputs.wr_n = 0;
    OK(vfd_model_set_inputs(model, &pins.inputs));
    pins.inputs.wr_n = pins.inputs.a0 = 0x80;
    pins.inputs.rd_n = 0;
    OK(vfd_model_set_inputs(model, &pins.inputs));
    OK(vfd_model_pins(model, &pins));
    assert(pins.d_oe && pins.d_out == 2 && pins.busy);
    OK(vfd_model_advance_to(model, 3000000));
    OK(vfd_model_pins(model, &pins));
    assert(pins.d_out == 0 && !pins.busy && pins.bell);
    vfd_model_close(model);
}

static void damaged_states(vfd_model *flip) {
    unsigned char state[VFD_STATE_MAX];
    size_t size;
    vfd_model *other;
    vfd_pins pins;

    FAILS(vfd_model_save(flip, state, 10, &size), VFD_BAD_VALUE, "VFD_STATE_MAX");
    OK(vfd_model_save(flip, state, sizeof state, &size));
    OK(vfd_model_advance_to(flip, 1234));
    OK(vfd_model_open("vorne", "", &other));
    FAILS(vfd_model_restore(other, state, size), VFD_BAD_STATE, "from a flip");
    vfd_model_close(other);
    FAILS(vfd_model_restore(flip, state, 0), VFD_BAD_STATE, "not a saved state");
    FAILS(vfd_model_restore(flip, state, size - 1), VFD_BAD_STATE, "damaged");
    state[size / 2] ^= 1;
    FAILS(vfd_model_restore(flip, state, size), VFD_BAD_STATE, "damaged");
    state[4] = 2;
    FAILS(vfd_model_restore(flip, state, size), VFD_BAD_STATE, "format 2");
    OK(vfd_model_pins(flip, &pins));
    assert(pins.now_ns == 1234);
}

int main(void) {
    vfd_display *display;
    vfd_model *model;

    assert(!strcmp(vfd_error(), ""));
    OK(vfd_display_open("flip", "", &display));
    OK(vfd_model_open("flip", "", &model));
    null_pointers(display, model);
    bad_names_and_values(display, model);
    serial_text_dots_and_findings();
    busy_lasts_through_start_up();
    pins_in_and_out();
    damaged_states(model);
    vfd_display_close(display);
#ifndef PLANTED_LEAK
    vfd_model_close(model);
#endif
    return 0;
}
