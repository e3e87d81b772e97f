// The yardstick for `make bench`: a Verilated core in a bare loop, with no model and no comparing.
// Reads "cycle pins" pairs in hex, the last being the end; prints seconds and a count of data bits.
#include "Vcore.h"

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
        const unsigned pins = stimulus[word + 1];
        top.d_in = pins & 255;
        top.cs_n = pins >> 8 & 1;
        top.a0 = pins >> 9 & 1;
        top.wr_n = pins >> 10 & 1;
        top.rd_n = pins >> 11 & 1;
        top.rxd = top.reset_n = top.cfg_fast = 1;
        top.cfg_baud = 6;
        top.eval();
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::printf("%f %llu\n", seconds.count(), ones);
}
