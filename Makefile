# `make help` lists the targets.

MODULE ?=
BOARD ?= icebreaker
SEED ?= 1
# INSTALL=no names missing system packages and stops, in place of installing them.
INSTALL ?= yes

CARGO ?= cargo
VFD := $(or $(CARGO_TARGET_DIR),target)/release/vfd

# Each is PROGRAM:PACKAGE. Without a program, dpkg says whether the package is there.
SIM_TOOLS := c++:g++ verilator:verilator
FPGA_TOOLS := yosys:yosys nextpnr-ice40:nextpnr-ice40 icepack:fpga-icestorm
TEST_TOOLS := $(SIM_TOOLS) $(FPGA_TOOLS) iverilog:iverilog z3:z3 LCDd:lcdproc :lcdproc-extra-drivers

define need
@missing=; for tool in $(1); do \
  program=$${tool%%:*}; package=$${tool#*:}; \
  if [ -n "$$program" ]; then PATH="$$PATH:/usr/sbin" command -v "$$program" >/dev/null && continue; \
  elif ! command -v dpkg-query >/dev/null || dpkg-query -W -f='$${Status}' "$$package" 2>/dev/null | grep -q 'ok installed'; then continue; fi; \
  missing="$$missing $$package"; \
done; \
[ -n "$$missing" ] || exit 0; \
if [ "$(INSTALL)" != yes ] || ! command -v apt-get >/dev/null; then \
  echo "Please install these, by their Debian names:$$missing" >&2; exit 2; \
fi; \
echo "Installing with apt-get:$$missing (make INSTALL=no would only name them)"; \
root=; [ "$$(id -u)" = 0 ] || root=sudo; \
$$root apt-get update -qq && \
$$root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $$missing
endef

.PHONY: help vfd sim test

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-15s %s\n", $$1, $$2 }' Makefile

vfd: ## Build target/release/vfd
	$(call need,cc:gcc)
	$(CARGO) build --release --locked

sim: ## Run the regression in lockstep [MODULE=... SEED=...]
	$(call need,$(SIM_TOOLS))
	@$(MAKE) --no-print-directory vfd
	$(VFD) regress $(MODULE) --seed $(SEED)

test: ## Run every check: format, lints, types, tests and the regression
	$(call need,$(TEST_TOOLS))
	@$(CARGO) fmt --version >/dev/null 2>&1 && $(CARGO) clippy --version >/dev/null 2>&1 || \
	  { echo "rustfmt and clippy are needed: rustup component add rustfmt clippy" >&2; \
	    [ "$(INSTALL)" = yes ] && rustup component add rustfmt clippy; }
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) check --locked --all-targets
	$(CARGO) test --locked
	@$(MAKE) --no-print-directory sim

.PHONY: soak coverage mutate bench

soak: ## Random lockstep until stopped [CYCLES=5000000000 MODULE=... SEED=...]
	$(call need,$(SIM_TOOLS))
	@$(MAKE) --no-print-directory vfd
	$(VFD) campaign soak $(MODULE) --seed $(SEED) $(if $(CYCLES),--cycles $(CYCLES))

coverage: ## Line coverage of the RTL, and functional coverage of the commands
	$(call need,$(SIM_TOOLS))
	@$(MAKE) --no-print-directory vfd
	$(VFD) campaign coverage $(MODULE)

mutate: ## Run the regression against seeded faults in the RTL [MODULE=... SEED=...]
	$(call need,$(SIM_TOOLS) yosys:yosys)
	@$(MAKE) --no-print-directory vfd
	$(VFD) campaign mutate $(or $(MODULE),flip samsung noritake vorne century-160) --seed $(SEED)

bench: ## Measure the speed of lockstep and of the model
	$(call need,$(SIM_TOOLS) iverilog:iverilog)
	@$(MAKE) --no-print-directory vfd
	$(VFD) campaign bench

.PHONY: wave
WAVE = build/wave/$(or $(MODULE),flip)
# A Vorne is dark until it has a digit count, a duty cycle and the order to start.
WAVE_TEXT = $(if $(filter vorne 2000b 2000B,$(MODULE)),\x01\x94\x01\x7F\x01\x0EHello,Hello\x08\x08p!)

wave: ## Open a short run in GTKWave [MODULE=flip]
	$(call need,gtkwave:gtkwave)
	@$(MAKE) --no-print-directory vfd
	@mkdir -p build/wave
	$(VFD) run $(or $(MODULE),flip) --text '$(WAVE_TEXT)' --vcd $(WAVE).vcd
	gtkwave $(WAVE).vcd $(WAVE).gtkw
