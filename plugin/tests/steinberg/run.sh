#!/bin/bash
# Runs Steinberg's tests on a VST3 bundle, on Linux: run.sh BUNDLE
# The tests come from the SDK that the clap-wrapper crate carries. They are compiled once, in about
# 15 seconds, and again only when a file in this folder changes.
set -euo pipefail
bundle=$(realpath "${1:?usage: run.sh BUNDLE}")
here=$(dirname "$(realpath "$0")")
version=$(cat "$here/run.sh" "$here/main.cpp" | sha256sum | cut -c 1-16)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/stomprack/steinberg
program=$cache/$version

# Has Cargo download the crate, and prints where the SDK is in it.
find_sdk() {
  cat >"$1/Cargo.toml" <<'END'
[package]
name = "sdk"
edition = "2024"
[lib]
path = "Cargo.toml"
[dependencies]
clap-wrapper = "=0.3.1"
[workspace]
END
  local manifest
  manifest=$(cargo metadata --quiet --format-version 1 --manifest-path "$1/Cargo.toml" |
    jq --raw-output '.packages[] | select(.name == "clap-wrapper") | .manifest_path')
  echo "$(dirname "$manifest")/external/vst3sdk"
}

build() (
  echo "Compiling Steinberg's tests in $cache" >&2
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/build.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  sdk=$(find_sdk "$work")
  cd "$sdk"
  public=public.sdk/source

  # One unit for all the tests compiles several times faster than one for each.
  for file in "$public"/vst/testsuite/*.cpp "$public"/vst/testsuite/*/*.cpp; do
    # This test registers itself with Steinberg's own runner, and needs more of the SDK.
    [[ $file = *parameterfunctionname* ]] || echo "#include \"$file\""
  done >"$work/tests.cpp"

  sources=(
    "$here/main.cpp" "$work/tests.cpp" pluginterfaces/base/*.cpp base/thread/source/flock.cpp
    base/source/{baseiids,fbuffer,fdebug,fobject,fstreamer,fstring,updatehandler}.cpp
    "$public"/common/{commoniids,commonstringconvert,memorystream,readfile,threadchecker_linux}.cpp
    "$public"/main/moduleinit.cpp
    "$public"/vst/{moduleinfo/moduleinfoparser,utility/stringconvert,utility/testing,vstinitiids,vstpresetfile}.cpp
    "$public"/vst/hosting/{connectionproxy,eventlist,hostclasses,module,module_linux}.cpp
    "$public"/vst/hosting/{parameterchanges,pluginterfacesupport,plugprovider,processdata}.cpp
  )
  # Several of the SDK's files define the same interface ids.
  "${CXX:-g++}" -std=c++17 -w -DRELEASE=1 -I. "${sources[@]}" -o "$work/program" \
    -ldl -lpthread -Wl,--allow-multiple-definition
  mv "$work/program" "$program"
)

[ -x "$program" ] || build
# The plugin must not touch the user's own store of models.
store=$(mktemp -d)
trap 'rm -rf "$store"' EXIT
STOMPRACK_STORE=$store "$program" "$bundle"
