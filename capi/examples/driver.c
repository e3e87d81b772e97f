/* A unit test of a small driver for the Noritake CU20045. It runs the driver twice: once with a
 * strobe that keeps the datasheet's 160 ns, and once with one that does not. */
#include <stdio.h>
#include <stdlib.h>
#include <vfd.h>

static vfd_display *display;

static void must(vfd_status status) {
    if (status != VFD_OK) {
        fprintf(stderr, "%s\n", vfd_error());
        exit(2);
    }
}

/* On the real board, these three touch its registers. */
static void gpio_write(const char *pin, unsigned level) {
    must(vfd_display_set_pin(display, pin, level));
}

static unsigned gpio_read(const char *pin) {
    unsigned level;
    must(vfd_display_read_pin(display, pin, &level));
    return level;
}

static void delay_ns(unsigned ns) {
    must(vfd_display_wait(display, ns));
}

/* The driver under test. */
static void print(const char *text, unsigned strobe_ns) {
    gpio_write("cs_n", 0);
    for (; *text; text++) {
        gpio_write("d", (unsigned char)*text);
        gpio_write("wr_n", 0);
        delay_ns(strobe_ns);
        gpio_write("wr_n", 1);
        delay_ns(2000);
        while (gpio_read("busy")) {
        }
        delay_ns(2000);
    }
}

static size_t count_violations(unsigned strobe_ns) {
    vfd_screen screen;
    vfd_findings findings;

    must(vfd_display_open("noritake", "", &display));
    print("Hello", strobe_ns);
    must(vfd_display_screen(display, &screen));
    must(vfd_display_findings(display, &findings));

    printf("[%s] violations: %zu\n", screen.text[0], findings.violation_count);
    if (findings.violation_count > 0) {
        printf("%s: %s\n", findings.violations[0].rule, findings.violations[0].message);
    }
    vfd_display_close(display);
    return findings.violation_count;
}

int main(void) {
    size_t careful = count_violations(200);
    size_t hasty = count_violations(60);
    return careful == 0 && hasty > 0 ? 0 : 1;
}
