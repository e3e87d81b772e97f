// The yardstick for `make bench`: simavr with no module, set up to run as fast as it can. One port
// reads back a recording, so that a polling sketch runs the instructions that it ran with the module.
// Takes the flash, the recording, that port's PIN register and a cycle count; prints the last address.

#include <simavr/avr_extint.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>

#include <stdio.h>
#include <stdlib.h>

// Each is the cycle from which the levels hold, with the levels in its lowest byte.
static uint64_t changes[1 << 22];

static uint8_t replay(avr_t *avr, avr_io_addr_t address, void *unused) {
    static const uint64_t *change = changes;
    // IN, SBIC and SBIS read in their first cycle, and the loads in their second.
    const uint8_t opcode = avr->flash[avr->pc + 1];
    const uint64_t cycle = avr->cycle + ((opcode & 0xF8) != 0xB0 && (opcode & 0xFC) != 0x98);
    while (change[1] >> 8 <= cycle) change++;
    return *change;
}

static avr_cycle_count_t stop(avr_t *avr, avr_cycle_count_t when, void *unused) { return 0; }

int main(int count, char **arguments) {
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr->frequency = 16000000;
    if (!fread(avr->flash, 1, avr->flashend + 1, fopen(arguments[1], "rb"))) return 1;
    changes[fread(changes, sizeof *changes, (1 << 22) - 1, fopen(arguments[2], "rb"))] = UINT64_MAX;
    avr->io[AVR_DATA_TO_IO(atoi(arguments[3]))].r.c = replay;
    const uint64_t cycles = atoll(arguments[4]);

    // No sleeping or printing in the UART, no polling of unused interrupt pins, and long bursts.
    uint32_t flags = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    for (int n = 0; n < EXTINT_COUNT; n++) avr_extint_set_strict_lvl_trig(avr, n, 0);
    avr->run_cycle_limit = cycles;
    avr_cycle_timer_register(avr, cycles, stop, NULL);
    while (avr->cycle < cycles) avr->run(avr);
    printf("%u\n", avr->pc);
}
