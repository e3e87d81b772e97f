/* A Century 105 on an emulated machine's I/O port, with a save and a rewind. */
#include <stdio.h>
#include <stdlib.h>
#include <vfd.h>

static void must(vfd_status status) {
    if (status != VFD_OK) {
        fprintf(stderr, "%s\n", vfd_error());
        exit(2);
    }
}

/* The emulated processor writes a byte to the port at this time. */
static void port_write(vfd_model *model, uint64_t ns, uint8_t byte) {
    vfd_pins pins;
    must(vfd_model_advance_to(model, ns));
    must(vfd_model_pins(model, &pins));
    pins.inputs.d = byte;
    pins.inputs.cs_n = pins.inputs.wr_n = 0;
    must(vfd_model_set_inputs(model, &pins.inputs));
    must(vfd_model_advance_to(model, ns + 300));
    pins.inputs.cs_n = pins.inputs.wr_n = 1;
    must(vfd_model_set_inputs(model, &pins.inputs));
}

static void draw_frame(vfd_model *model, uint64_t ns) {
    vfd_screen screen;
    must(vfd_model_advance_to(model, ns));
    must(vfd_model_screen(model, &screen));
    printf("[%s]\n", screen.text[0]);
    for (int row = 0; row < 7; row++) {
        for (int column = 0; column < 5; column++) {
            putchar(VFD_DOT(screen.dots[0], row, column) ? '#' : '.');
        }
        putchar('\n');
    }
}

int main(void) {
    const uint64_t ms = 1000000;
    unsigned char state[VFD_STATE_MAX];
    size_t size;
    vfd_model *model;

    must(vfd_model_open("century-105", "", &model));
    port_write(model, 600 * ms, 'T');
    must(vfd_model_save(model, state, sizeof state, &size));
    port_write(model, 601 * ms, 'o');
    draw_frame(model, 620 * ms);

    must(vfd_model_restore(model, state, size));
    port_write(model, 601 * ms, 'V');
    draw_frame(model, 620 * ms);
    vfd_model_close(model);
    return 0;
}
