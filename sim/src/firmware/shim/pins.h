// The chip's ports, wired to the module's lines.
//
// A pin changes as the instruction that writes it ends. A read in cycle n sees the pins as they were
// half a cycle before n, because of the port's synchroniser. So the latest change is held back until
// something later happens: a read may still have to look past it.

enum { PORTS = 'L' - 'A' + 1, DATA_LINES = 0xFF, BUSY_LINE = 0x8000, CONTROL_STATES = 128 };

struct port {
    avr_ioport_t *io;
    // Its bit in a set of ports.
    unsigned bit;
    uint8_t out, direction;
    // Pins whose level comes from a UART or the SPI, their levels, and those that a UART makes outputs.
    uint8_t taken, taken_levels, forced;
    uint8_t levels, driven, has_moved;
    // The outputs that follow `out`, and have moved before.
    uint8_t plain;
    // The module's lines on each set of pins, and the pins that have any.
    uint16_t lines[256];
    uint8_t wired;
    // The pins that have each set of the data lines, and of the other lines.
    uint8_t data_pins[256], other_pins[256];

    // The levels that the wired pins have as inputs, before a cycle.
    uint8_t outside;
    uint64_t outside_until;
};

static struct port ports[PORTS];
static uint16_t idle_lines, inverted_lines;
// By the levels of the control lines: the register that the module drives, counted from 1, the lines
// whose change makes the forecast void, and those whose change writes a byte.
static struct { uint64_t reads, upsets, writes; } control[CONTROL_STATES];
static uint64_t access_half_cycles, least_busy_cycles;

// The module's inputs, and in the upper half those of its outputs that the chip drives too.
static uint32_t committed, latest;
static uint64_t latest_cycle, reading_since;
static struct place latest_place;
static struct step forecast[STEPS];
static int step = STEPS;
// Whether a forecast is on its way, whether the last was used, and until when BUSY is high without one.
static int is_asking, is_polling;
static uint64_t busy_until;
// A bit for each port whose `outside` can be trusted.
static unsigned fresh_ports;

static unsigned control_state(uint32_t lines) { return lines >> 8 & (CONTROL_STATES - 1); }
static unsigned register_read(uint32_t lines) { return control[control_state(lines)].reads; }
static uint8_t pins_of(const struct port *port, uint16_t lines) { return port->data_pins[lines & 0xFF] | port->other_pins[lines >> 8]; }
static unsigned opcode(void) { return avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8; }

// OUT takes one cycle, and every other instruction that writes a register two.
static uint64_t write_cycle(void) { return avr->cycle + ((opcode() & 0xF800) == 0xB800 ? 1 : 2); }

// IN, SBIC and SBIS read in their first cycle, and the loads in their second.
static uint64_t read_cycle(void) {
    return avr->cycle + ((opcode() & 0xF800) == 0xB000 || (opcode() & 0xFC00) == 0x9800 ? 0 : 1);
}

static void commit_before(uint64_t cycle) {
    if (latest == committed || latest_cycle >= cycle) return;
    const uint32_t changed = committed ^ latest, state = control_state(committed);
    if (register_read(committed) != register_read(latest)) reading_since = latest_cycle;
    committed = latest;
    post(EDGE, latest_cycle, latest, &latest_place);
    if (!(changed & control[state].upsets)) return;
    // Firmware that polled before this byte will poll after it, and the answer can be made meanwhile.
    const int is_write = (changed & control[state].writes) != 0;
    step = STEPS, is_asking = is_write && is_polling, is_polling = 0;
    if (is_asking) ask(latest_cycle + 1);
    if (is_write) busy_until = latest_cycle + least_busy_cycles;
}

// Records must leave in order of time.
RARE void report(enum kind kind, uint64_t cycle, uint32_t value, const struct place *place) {
    commit_before(cycle);
    post(kind, cycle, value, place);
}

// `place` is null for the instruction that is running.
static void move_lines(uint32_t lines, uint64_t cycle, const struct place *place) {
    fresh_ports = 0;
    if (lines == latest) return;
    commit_before(cycle);
    latest = lines;
    if (place) latest_place = *place;
    else note_place(&latest_place);
    if (cycle > latest_cycle) latest_cycle = cycle;
}

// The module's lines that the chip drives or pulls up, and those that it drives.
static uint16_t high, driven;

// A short way through `update_pins`, for most writes of a polling loop.
static void toggle_plain_pins(struct port *port, uint8_t pins, uint64_t cycle) {
    port->out ^= pins, port->levels ^= pins, high ^= port->lines[pins];
    if (port->wired) move_lines(latest ^ (port->lines[pins] & ~BUSY_LINE), cycle, NULL);
}

__attribute__((noinline)) static void update_pins(struct port *port, uint64_t cycle, const struct place *place) {
    const uint8_t drives = port->direction | port->forced, taken = port->taken & drives;
    // On an input, a high level stands for the pull-up.
    const uint8_t levels = (port->out & ~taken) | (port->taken_levels & taken);
    const uint8_t first_moves = ((drives ^ port->driven) | (levels ^ port->levels)) & drives & ~port->has_moved;
    port->levels = levels, port->driven = drives;
    if (first_moves) port->has_moved |= first_moves, report(MOVED, cycle, (port - ports) << 8 | first_moves, NULL);
    port->plain = drives & ~taken & port->has_moved;
    if (!port->wired) return;

    high = (high & ~port->lines[0xFF]) | port->lines[levels];
    driven = (driven & ~port->lines[0xFF]) | port->lines[drives];
    const uint16_t set = high | driven, inputs = ((high ^ inverted_lines) & set) | (idle_lines & ~set);
    move_lines((inputs & ~BUSY_LINE) | (uint32_t)(driven & (DATA_LINES | BUSY_LINE)) << 16, cycle, place);
}

// Asks vfd only if the last answer has run out, or the firmware has done something to change it.
static const struct step *step_at(uint64_t cycle) {
    for (;;) {
        for (; step < STEPS; step++)
            if (cycle < forecast[step].until) return &forecast[step];
        if (!is_asking) ask(cycle);
        await_answer(forecast);
        step = 0, is_asking = 0, is_polling = 1;
    }
}

// Works out `outside` for a read in this cycle. Nothing else may move a pin before `quiet_until`.
static void look_outside(struct port *port, uint64_t cycle, uint64_t quiet_until) {
    commit_before(cycle);
    const unsigned reads = register_read(committed);
    const uint16_t answering = port->lines[0xFF] & (BUSY_LINE | (reads ? DATA_LINES : 0));
    uint16_t levels = idle_lines;
    port->outside_until = latest != committed ? latest_cycle + 1 : quiet_until;
    if (answering) {
        const struct step surely_busy = {busy_until, BUSY_LINE};
        const struct step *now = !reads && cycle < busy_until ? &surely_busy : step_at(cycle);
        levels = (levels & ~answering) | (now->levels >> 16 * reads & answering);
        if (now->until < port->outside_until) port->outside_until = now->until;
    }
    const uint8_t pulled_up = port->out & pins_of(port, ~answering);
    port->outside = pulled_up | pins_of(port, levels ^ inverted_lines);
    fresh_ports |= port->bit;
}

// The model answers a read at once, which a real module need not do.
static void check_access_time(const struct port *port, uint64_t cycle) {
    if (!(port->lines[(uint8_t)~port->driven] & DATA_LINES) || !register_read(latest)) return;
    const uint64_t waited = register_read(committed) ? 2 * (cycle - reading_since) - 1 : 0;
    if (waited < access_half_cycles) report(EARLY_READ, cycle, waited, here());
}
