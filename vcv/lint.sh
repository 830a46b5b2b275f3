#!/bin/bash
# Checks the C and C++. Neither tool needs the Rack SDK.
set -euo pipefail
cd "$(dirname "$0")"
clang-format --dry-run --Werror adapter/* include/* tests/c/*
cppcheck --quiet --error-exitcode=1 --enable=warning,performance,portability --std=c++11 --inline-suppr \
  -D'DEFER(code)=' -Iinclude adapter tests/c
