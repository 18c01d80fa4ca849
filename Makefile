# `make` leaves ANSI.COM and TINYANSI.COM in dist. The README lists the other targets.

# Building `core` for the 8086 needs Rust's own source: Debian's packages have it, and so does the
# toolchain that rust-toolchain.toml asks of rustup.
has_source = $(wildcard $(shell $(1) --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library/core)
TOOLCHAIN_PATH = $(if $(call has_source,/usr/bin/rustc),/usr/bin:$(PATH),$(PATH))
CARGO = PATH="$(TOOLCHAIN_PATH)" cargo
XTASK = $(CARGO) run --quiet --locked --package xtask --
FOR_DOS = --profile dos --target i8086-dos.json --target-dir target/dos -Zbuild-std=core -Zjson-target-spec
FUZZ_SECONDS = 60
# It picks the soak's share of the machines, and its random input.
SEED = 1
SOURCES := $(shell find src asm tools/generate tools/lower/src tools/xtask/src tools/xtask/profiles) build.rs linker.ld i8086-dos.json Cargo.toml Cargo.lock
# build.rs declares these, so rustfmt does not find them by itself.
OPTIONAL_MODULES = $(wildcard src/console/optional/*.rs src/console/optional/*/mod.rs)

.PHONY: build size stages dist profile train demo bench test soak lint fuzz setup toolchain clean
.NOTPARALLEL:

build: dist/ANSI.COM

dist/ANSI.COM: $(SOURCES) | toolchain
	@$(XTASK) build

size dist: toolchain
	@$(XTASK) $@

stages: toolchain
	@$(XTASK) $@ $(FUNCTION)

demo train: setup
	@$(XTASK) $@

bench profile: setup
	@$(XTASK) $@ $(SWITCHES)

test: setup
	$(CARGO) test --locked --workspace --exclude fuzz

soak: setup
	SOAK=$(SEED) $(CARGO) test --no-fail-fast --locked --workspace --exclude fuzz

lint: setup
	$(CARGO) fmt --all --check -- $(OPTIONAL_MODULES)
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	for feature in ansi/resident ansi/installer ansi/resident,ansi/tiny ansi/installer,ansi/tiny; do \
	    RUSTC_BOOTSTRAP=1 $(CARGO) clippy --locked --package $${feature%%/*} --features $$feature $(FOR_DOS) -- -D warnings || exit; \
	done
	shellcheck tools/scripts/* .ci/run
	luacheck --quiet --std lua53 tools/rig/src/mame.lua

fuzz: toolchain
	for target in console options; do \
	    mkdir -p target/fuzz/corpus/$$target && \
	    RUSTFLAGS="-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
	        -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
	        -Cllvm-args=-sanitizer-coverage-trace-compares" \
	    $(CARGO) run --locked --package fuzz --bin $$target --target host-tuple --target-dir target/fuzz -- \
	        -max_total_time=$(FUZZ_SECONDS) -max_len=1000 -artifact_prefix=target/fuzz/ target/fuzz/corpus/$$target || exit; \
	done

setup:
	@tools/scripts/setup

toolchain:
	@export PATH="$(TOOLCHAIN_PATH)"; \
	test -d "$$(rustc --print sysroot)/lib/rustlib/src/rust/library/core" && command -v nasm >/dev/null || { \
	    echo "This needs nasm, and Rust with its source (rust-src). On Debian, 'make setup' installs them."; exit 1; }

clean:
	rm -rf target dist
