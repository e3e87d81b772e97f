// A C interface to a Verilated vfd_core. ports.h is written from the table of ports.
// The Verilated sources are included, not linked, so that the compiler sees the whole clock loop.

// A core is hundreds of small tests of bytes. GCC would hoist them and run out of registers, or work
// out both arms where a branch is nearly always foreseen. Either is slower.
#pragma GCC optimize("no-tree-pre", "no-gcse", "no-code-hoisting", "no-if-conversion", "no-if-conversion2")

#include <cstdint>

// A design with mutations reads which one is on as it is first evaluated.
static thread_local uint32_t vfd_mutant;

#if VM_COVERAGE
#include <verilated.h>
#include <verilated_cov.h>
// It matters only whether a line ran, and counting atomically would take most of the time.
#define fetch_add store
#endif
#include "sources.h"
#undef fetch_add

// The ports of a Vcore are references into this, and slower for it.
using Root = Vcore___024root;
#include "ports.h"
#if VM_COVERAGE
#include <verilated_cov.cpp>
#endif

#include <stdexcept>

#define EXPORT extern "C" __attribute__((visibility("default")))

// Verilog that stops, or never settles, is a failed comparison and not the end of the process.
static const uint32_t STOPPED = 1u << 31, CLOCK_LOW = 1u << 30;
void vl_fatal(const char*, int, const char*, const char* message) { throw std::runtime_error(message); }
void vl_stop(const char*, int, const char*) { throw std::runtime_error("$stop"); }
void vl_finish(const char*, int, const char*) { throw std::runtime_error("$finish"); }

struct Context : VerilatedContext {
    Context() {
        threads(1);
        // What has no initial value starts as noise, as it may in a real chip.
        randReset(2);
        randSeed(1);
    }
};

struct Core {
    Context context;
    Vcore top{&context};
};

// Verilator 5.006 and 5.048 have different names for this.
template <class R> auto find_triggers(R* root) -> decltype(Vcore___024root___eval_triggers__act(root)) {
    Vcore___024root___eval_triggers__act(root);
}
template <class R> auto find_triggers(R* root) -> decltype(Vcore___024root___eval_triggers_vec__act(root)) {
    Vcore___024root___eval_triggers_vec__act(root);
}

// In a core that we printed, a falling edge changes nothing, and a rising one clocks nothing but its
// own flip-flops. eval() spends over a third of its time finding that out again. So only the logic of
// the rising edge is run. Other Verilog, or a Verilator with other names, gets eval().
template <class R, class = void> constexpr bool skips_scheduling = false;
#ifdef VFD_KEEPS_CLOCK_RULE
template <class R> constexpr bool skips_scheduling<R, decltype(find_triggers((R*)0), Vcore___024root___eval_nba((R*)0))> = true;
#endif

// Goes on to the next rising edge, unless `is_right` objects to the falling edge before it.
template <class R, class Check> bool rise(Core& core, R& root, Check is_right) {
    if constexpr (skips_scheduling<R>) {
        // The compiler sees that this sets only the clock's trigger, if it is copied a byte at a time.
        root.clk = 0, find_triggers(&root);
        root.clk = 1, find_triggers(&root);
#pragma GCC unroll 8
        for (size_t n = 0; n < sizeof root.__VactTriggered; n++) ((char*)&root.__VnbaTriggered)[n] = ((char*)&root.__VactTriggered)[n];
        Vcore___024root___eval_nba(&root);
        // Verilator 5.048 would take bare braces for a null pointer.
        root.__VnbaTriggered = decltype(root.__VnbaTriggered){};
    } else {
        if (root.clk) {
            root.clk = 0;
            core.top.eval();
            if (!is_right()) return false;
        }
        root.clk = 1;
        core.top.eval();
    }
    return true;
}

EXPORT Core* vfd_new(uint32_t mutant) {
    Core* core = new Core;
    core->top.clk = 0;
    vfd_mutant = mutant;
    return core;
}

EXPORT void vfd_free(Core* core, const char* coverage_file) {
#if VM_COVERAGE
    if (coverage_file) core->context.coveragep()->write(coverage_file);
#endif
    Verilated::threadContextp(&core->context);
    delete core;
}

EXPORT uint32_t vfd_drive(Core* core, uint32_t pins, uint32_t clock) try {
    Vcore& top = core->top;
    top.clk = clock;
    set_inputs(*top.rootp, pins);
    top.eval();
    return outputs_of(*top.rootp);
} catch (const std::runtime_error&) {
    return STOPPED;
}

// Runs so many cycles, and stores the outputs after each rising edge. It ends early, with a flag,
// if a falling edge changes them or the Verilog stops. It is quickest for many cycles at once, as
// the compiler then keeps the core's signals out of memory; any other way out of the loop prevents that.
EXPORT __attribute__((flatten)) void vfd_run(Core* core, uint32_t* __restrict outputs, size_t cycles) {
    Root& root = *core->top.rootp;
    try {
        for (const uint32_t* end = outputs + cycles; outputs != end; outputs++) {
            const uint32_t before = outputs_of(root);
            if (!rise(*core, root, [&] { return outputs_of(root) == before; })) {
                *outputs = outputs_of(root) | CLOCK_LOW;
                return;
            }
            *outputs = outputs_of(root);
        }
    } catch (const std::runtime_error&) {
        *outputs = STOPPED | (root.clk ? 0 : CLOCK_LOW);
    }
}
