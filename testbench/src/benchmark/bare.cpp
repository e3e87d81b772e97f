// The yardstick for `make bench`: a Verilated core in a bare loop, with no model and no comparing.
// Reads "cycle pins" pairs in hex, the last being the end; prints seconds and a count of data bits.
#include "Vcore.h"
#include "ports.h"

#include <chrono>
#include <cstdio>

int main() {
    VerilatedContext context;
    context.threads(1);
    Vcore top{&context};
    static unsigned long long stimulus[1 << 16];
    size_t words = 0;
    FILE* file = std::fopen("stimulus.hex", "r");
    while (words < (1 << 16) && std::fscanf(file, "%llx", &stimulus[words]) == 1) words++;

    unsigned long long cycle = 0, ones = 0;
    const auto start = std::chrono::steady_clock::now();
    for (size_t word = 0; word < words; word += 2) {
        for (; cycle < stimulus[word]; cycle++) {
            top.clk = 0;
            top.eval();
            top.clk = 1;
            top.eval();
            ones += top.tube_data;
        }
        set_inputs(top, stimulus[word + 1]);
        top.eval();
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::printf("%f %llu\n", seconds.count(), ones);
}
