// simavr as the host of a display module. vfd builds this on the user's machine, and runs it as a
// process of its own. It runs free, and waits for vfd only when the firmware reads something new.

#include <simavr/avr_eeprom.h>
#include <simavr/avr_extint.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
#include <simavr/avr_timer.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define NEVER UINT64_MAX
// A polling loop calls a hook every few cycles. So a hook is one piece of code, less what is rare.
#define HOOK __attribute__((flatten)) static
#define RARE __attribute__((noinline, cold)) static

static avr_t *avr;

static void take_over(avr_io_addr_t address, avr_io_write_t write, void *argument) {
    avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    avr->io[AVR_DATA_TO_IO(address)].w.param = argument;
}

#include "link.h"
#include "pins.h"
#include "senders.h"
#include "interrupts.h"

enum crash { BAD_OPCODE, PAST_FLASH, STACK_OUTSIDE_RAM };
// A restart's value is the interrupt that was running, or one of these.
enum { BY_JUMP = 0, BY_WATCHDOG = 256 };
// The stack is looked at this often, which is before it can grow far into the I/O registers.
enum { BURST_CYCLES = 128, LONG_BURST_CYCLES = 512 };
enum { TICKS_A_SECOND = 20, MILLIVOLTS = 5000 };

static uint64_t last_cycle, next_tick;
static int was_reset;
static uint16_t wild_address;
static pid_t parent;

static void stop(uint64_t cycle) {
    commit_before(NEVER);
    post(END, cycle > latest_cycle ? cycle : latest_cycle, 0, here());
    announce();
    exit(0);
}

static void crash(enum crash cause, unsigned detail) {
    catch_up(avr->cycle);
    report(CRASH, avr->cycle, cause << 16 | (detail & 0xFFFF), here());
    uint64_t cycle = avr->cycle;
    while (next_bit != NEVER) catch_up(cycle = next_bit);
    stop(cycle);
}

// simavr tells of a fault only in its log.
static void read_log(avr_t *from, const int level, const char *format, va_list arguments) {
    if (level != LOG_ERROR || !from) return;
    if (strstr(format, "Invalid Opcode")) crash(BAD_OPCODE, opcode());
    if (!strstr(format, "Invalid write") && !strstr(format, "Invalid read")) return;
    // The PC, the stack pointer and the opcode come first.
    for (int skipped = 0; skipped < 3; skipped++) (void)va_arg(arguments, int);
    wild_address = va_arg(arguments, int);
    catch_up(avr->cycle);
    report(WILD_ACCESS, avr->cycle, !!strstr(format, "Invalid write") << 16 | wild_address, here());
}

static avr_cycle_count_t ring(avr_t *avr, avr_cycle_count_t when, void *unused) {
    catch_up(avr->cycle);
    for (int n = 0; watched_ports >> n; n++)
        if (watched_ports >> n & 1) tell_simavr(&ports[n], avr->cycle);
    if (avr->cycle >= next_tick) {
        next_tick = avr->cycle + avr->frequency / TICKS_A_SECOND;
        if (getppid() != parent) exit(0);
        report(TICK, avr->cycle, 0, NULL);
        announce();
    }
    if (avr->cycle < last_cycle) set_alarm();
    return 0;
}

RARE void set_alarm(void) {
    uint64_t due = next_tick < last_cycle ? next_tick : last_cycle;
    if (next_bit < due) due = next_bit;
    for (int n = 0; watched_ports >> n; n++)
        if (watched_ports >> n & 1 && ports[n].outside_until < due) due = ports[n].outside_until;
    if (watched_ports & ~fresh_ports) due = 0;
    avr_cycle_timer_register(avr, due > avr->cycle ? due - avr->cycle : 1, ring, NULL);
}

HOOK void port_written(avr_irq_t *irq, uint32_t value, void *which) {
    struct port *port = which;
    uint8_t *kept = irq->irq == IOPORT_IRQ_REG_PORT ? &port->out : &port->direction;
    const uint64_t cycle = write_cycle();
    catch_up(cycle);
    if (kept == &port->out && !((port->out ^ value) & ~port->plain)) toggle_plain_pins(port, port->out ^ value, cycle);
    else *kept = value, update_pins(port, cycle, NULL);
    if (watched_ports) set_alarm();
}

HOOK uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *which) {
    struct port *port = which;
    if (!(fresh_ports & port->bit) || avr->cycle + 1 >= port->outside_until) {
        const uint64_t cycle = read_cycle();
        catch_up(cycle);
        if (watched_ports & port->bit) tell_simavr(port, cycle);
        else look_outside(port, cycle, next_bit);
        check_access_time(port, cycle);
        if (watched_ports) set_alarm();
    }
    const uint8_t inputs = (avr->data[address] & ~port->wired) | port->outside;
    return (inputs & ~port->driven) | (port->levels & port->driven);
}

// SBI toggles one pin. simavr would write the whole register back, and toggle every high pin.
static void toggle_pins(avr_t *avr, avr_io_addr_t address, uint8_t value, void *which) {
    const avr_io_addr_t out = ((struct port *)which)->io->r_port;
    if ((opcode() & 0xFD00) == 0x9800) value = opcode() & 0x0200 ? 1 << (opcode() & 7) : 0;
    avr->io[AVR_DATA_TO_IO(out)].w.c(avr, out, avr->data[out] ^ value, avr->io[AVR_DATA_TO_IO(out)].w.param);
}

// The C library's start-up code begins by clearing SREG, while the stack still shows who came there.
static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused) {
    static uint32_t start_up = UINT32_MAX;
    if (avr->cycle < 8) {
        start_up = avr->pc;
    } else if (avr->pc == start_up) {
        avr_int_table_t *table = &avr->interrupts;
        const unsigned vector = table->running_ptr ? table->running[table->running_ptr - 1]->vector : BY_JUMP;
        catch_up(avr->cycle);
        if (!was_reset) report(RESTART, avr->cycle, vector, here());
        was_reset = 0, table->running_ptr = 0;
    }
}

static void reset(avr_io_t *unused) {
    if (avr->cycle) was_reset = 1, report(RESTART, avr->cycle, BY_WATCHDOG, NULL);
    reset_senders();
    for (struct port *port = ports; port < ports + PORTS; port++) {
        if (!port->io) continue;
        port->out = port->direction = port->taken = port->forced = 0;
        // simavr passes on only what differs from the last value, which it keeps over a reset.
        port->io->io.irq[IOPORT_IRQ_REG_PORT].value = port->io->io.irq[IOPORT_IRQ_DIRECTION_ALL].value = 0;
        update_pins(port, avr->cycle, NULL);
    }
    reset_interrupts();
    avr->run_cycle_limit = BURST_CYCLES;
    set_alarm();
}

// The watchdog resets the chip by changing `run`.
static int is_being_reset(void) { return avr->run != avr_callback_run_raw; }

// Sleep takes no real time. simavr adds these cycles next, even if the watchdog has just fired.
static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) {
    if (is_being_reset()) avr->cycle -= cycles;
}

static struct pin receive_pin(void) {
    const uint64_t number = receive_word();
    return (struct pin){&ports[number / 8], 1 << number % 8};
}

static void receive_wiring(void) {
    idle_lines = committed = latest = receive_word();
    inverted_lines = receive_word();
    access_half_cycles = receive_word();
    least_busy_cycles = receive_word();
    receive(control, sizeof control);
    for (uint64_t left = receive_word(); left; left--) {
        const struct pin pin = receive_pin();
        const uint16_t line = receive_word();
        pin.port->wired |= pin.mask;
        for (unsigned set = 0; set < 256; set++) {
            if (set & pin.mask) pin.port->lines[set] |= line;
            if (set & line) pin.port->data_pins[set] |= pin.mask;
            if (set << 8 & line) pin.port->other_pins[set] |= pin.mask;
        }
    }
    uart_count = receive_word();
    for (int n = 0; n < uart_count; n++) uarts[n].tx = receive_pin();
    spi.data = receive_pin();
    spi.clock = receive_pin();
}

static void receive_program(void) {
    static uint8_t bytes[UINT16_MAX];
    receive(avr->flash, avr->flashend + 1);
    avr_eeprom_desc_t eeprom = {.ee = bytes, .size = avr->e2end + 1};
    receive(bytes, eeprom.size);
    avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
}

static void hook_port(avr_ioport_t *io) {
    struct port *port = &ports[io->name - 'A'];
    port->io = io, port->bit = 1u << (port - ports);
    avr_irq_register_notify(io->io.irq + IOPORT_IRQ_REG_PORT, port_written, port);
    avr_irq_register_notify(io->io.irq + IOPORT_IRQ_DIRECTION_ALL, port_written, port);
    take_over(io->r_pin, toggle_pins, port);
    if (!port->wired) return;
    avr->io[AVR_DATA_TO_IO(io->r_pin)].r.c = read_pins;
    avr->io[AVR_DATA_TO_IO(io->r_pin)].r.param = port;
}

static void hook_uart(avr_uart_t *io) {
    struct uart *uart = &uarts[io->name - '0'];
    uart->io = io;
    // Otherwise it sleeps in real time whenever the firmware polls it.
    io->flags = 0;
    take_over(io->r_udr, write_uart, uart);
    take_over(io->r_ucsra, write_uart, uart);
    take_over(io->r_ucsrb, write_uart, uart);
    avr_irq_register_notify(io->udrc.irq + AVR_INT_IRQ_RUNNING, after_uart_handler, &io->udrc);
}

static void hook_chip(void) {
    static avr_io_t after_the_others = {.kind = "vfd", .reset = reset};
    avr_io_t **last = &avr->io_port;
    for (; *last; last = &(*last)->next) {
        const char *kind = (*last)->kind;
        if (!strcmp(kind, "port")) hook_port((avr_ioport_t *)*last);
        if (!strcmp(kind, "uart")) hook_uart((avr_uart_t *)*last);
        if (!strcmp(kind, "spi")) spi.io = (avr_spi_t *)*last;
        if (!strcmp(kind, "extint")) external = (avr_extint_t *)*last;
    }
    for (avr_io_t *io = avr->io_port; io; io = io->next) {
        if (strcmp(io->kind, "timer")) continue;
        const avr_regbit_t input = ((avr_timer_t *)io)->icp;
        for (int n = 0; n < PORTS; n++)
            if (ports[n].io && ports[n].io->r_port == input.reg && ports[n].lines[1 << input.bit] & BUSY_LINE)
                capturing_ports |= 1u << n;
    }
    *last = &after_the_others;
    take_over(spi.io->r_spcr, write_spi, NULL);
    take_over(spi.io->r_spdr, write_spi, NULL);
    take_over(R_SREG, write_status, NULL);
    hook_interrupts();
}

int main(int count, char **arguments) {
    parent = getppid();
    open_link();
    avr_global_logger_set(read_log);
    if (count != 2 || !(avr = avr_make_mcu_by_name(arguments[1]))) return 2;
    avr_init(avr);
    // simavr makes a wild access after it has complained of it.
    avr->data = memcpy(calloc(UINT16_MAX + 1, 1), avr->data, avr->ramend + 1);
    // It does not check LPM and ELPM at all.
    avr->flash = calloc((1 << 24) + 256, 1);
    avr->frequency = receive_word();
    last_cycle = receive_word();
    avr->vcc = avr->avcc = avr->aref = MILLIVOLTS;
    avr->sleep = skip_sleep;
    receive_wiring();
    receive_program();
    hook_chip();
    reset(NULL);

    while (avr->cycle < last_cycle) {
        avr->run_cycle_limit = stack_pointer() > avr->ioend + 2 * LONG_BURST_CYCLES ? LONG_BURST_CYCLES : BURST_CYCLES;
        avr->run(avr);
        if (stack_pointer() < avr->ioend || stack_pointer() > avr->ramend) crash(STACK_OUTSIDE_RAM, stack_pointer());
        if (avr->state == cpu_Crashed) {
            if (!wild_address) crash(PAST_FLASH, 0);
            // A real chip goes on after an access outside its RAM.
            avr->data[wild_address] = 0;
            wild_address = 0, avr->state = cpu_Running;
        }
        // Asleep with interrupts off, which simavr takes for the end. The UARTs and the watchdog go on.
        if (avr->state == cpu_Done) {
            avr->state = cpu_Sleeping;
            if (avr->cycle_timers.timer && !is_being_reset()) avr->cycle = avr->cycle_timers.timer->when;
        }
    }
    catch_up(last_cycle);
    stop(last_cycle);
}
