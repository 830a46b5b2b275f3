#!/bin/bash
# Builds the C test against the static library, and runs it beside the `stomprack` command.
# The arguments go to Cargo. With `--workspace` it reuses what `cargo test --workspace` has built.
set -euo pipefail
cd "$(dirname "$0")"
built=$(cargo test --no-run --quiet --message-format json-render-diagnostics "$@")
library=$(jq -r '.filenames[]? | select(test("libstomprack_vcv.*\\.a$"))' <<<"$built")
command=$(jq -r 'select(.target.name == "stomprack" and (.profile.test | not)) | .executable // empty' <<<"$built")

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp data/* "$folder"
cc -std=c11 -O1 -Wall -Wextra -Werror -Wno-missing-field-initializers -I../include c/*.c "$library" -lm -ldl -lpthread \
  -Wl,--gc-sections,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign,--wrap=free -o "$folder/test"
cd "$folder"
# Not the user's own store of models.
export STOMPRACK_STORE=$folder/store
PATH="$(dirname "$command"):$PATH" ./test
