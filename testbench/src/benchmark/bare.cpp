// The yardstick for `make bench`: a Verilated core in a bare loop, with no model and no comparing.
// It follows the shim in one file, so it has the same calls and the same flags.
// Reads "cycle pins" pairs in hex, the last being the end; prints seconds and a count of data bits.
#include <chrono>
#include <cstdio>

__attribute__((flatten, noinline)) static uint64_t run(Core* core, uint64_t edges) {
    Root& root = *core->top.rootp;
    uint64_t ones = 0;
    for (; edges; edges--) {
        rise(*core, root, [] { return true; });
        ones += root.tube_data;
    }
    return ones;
}

int main() {
    static unsigned long long stimulus[1 << 16];
    size_t words = 0;
    FILE* file = std::fopen("stimulus.hex", "r");
    while (words < (1 << 16) && std::fscanf(file, "%llx", &stimulus[words]) == 1) words++;

    Core* core = vfd_new(0);
    vfd_drive(core, stimulus[1], 0);
    unsigned long long cycle = 0, ones = 0;
    const auto start = std::chrono::steady_clock::now();
    for (size_t word = 0; word < words; word += 2) {
        ones += run(core, stimulus[word] - cycle);
        cycle = stimulus[word];
        vfd_drive(core, stimulus[word + 1], core->top.clk);
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::printf("%f %llu\n", seconds.count(), ones);
}
