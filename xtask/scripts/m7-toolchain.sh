#!/bin/bash
# Prints the folder of a Cortex-M7 compiler, Clippy and QEMU, and makes it the first time.
#
# They are unpacked from Debian 12 packages into a cache, and nothing is installed. It is for a
# machine without `rustup target add thumbv7em-none-eabihf` or without qemu-system-arm.
# STOMPRACK_M7 names another folder, which is used as it is if it has bin/rustc-m7.
set -euo pipefail

TARGET=thumbv7em-none-eabihf
home=${STOMPRACK_M7:-${XDG_CACHE_HOME:-$HOME/.cache}/stomprack/m7-1}

unpack() {
  local as_root=() wanted=(rustc-web rust-web-src rust-web-clippy qemu-system-arm) libraries
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  # The libraries that they need and this machine lacks, and the compiler's own in any case.
  mapfile -t libraries < <(
    {
      apt-get install --simulate --no-install-recommends "${wanted[@]}" | awk '/^Inst lib/ { print $2 }'
      apt-cache depends rustc-web libstd-rust-web-dev | grep -o 'libstd-rust-web-[0-9a-z.]*'
    } | sort -u
  )
  mkdir -p "$1"
  (cd "$1" && apt-get download -qq "${wanted[@]}" "${libraries[@]}")
  for package in "$1"/*.deb; do dpkg --extract "$package" "$home"; done
}

# Writes a script that runs one of the unpacked programs. Further arguments are its variables.
wrap() {
  local script=$1 program=$2 triple
  shift 2
  triple=$(uname -m)-linux-gnu
  {
    echo '#!/bin/bash'
    printf 'export %q\n' "LD_LIBRARY_PATH=$home/usr/lib/$triple:$home/lib/$triple" "$@"
    printf 'exec %q "$@"\n' "$home/usr/bin/$program"
  } >"$script"
  chmod +x "$script"
}

# Debian ships no `core` for this target, and no linker where its compiler looks for one.
complete_sysroot() {
  local scratch=$1 host tools target_lib=$home/usr/lib/rustlib/$TARGET/lib
  host=$(rustc -vV | sed -n 's/^host: //p')
  tools=lib/rustlib/$host/bin
  mkdir -p "$home/usr/$tools" "$target_lib" "$scratch/src"
  ln -sf "$(rustc --print sysroot)/$tools/rust-lld" "$home/usr/$tools/rust-lld"
  echo '#![no_std]' >"$scratch/src/lib.rs"
  printf '[package]\nname = "sysroot"\nedition = "2024"\n[workspace]\n' >"$scratch/Cargo.toml"
  (
    cd "$scratch"
    env -u CARGO_ENCODED_RUSTFLAGS RUSTC="$scratch/rustc" RUSTC_WRAPPER= RUSTC_BOOTSTRAP=1 \
      RUSTFLAGS='-Cembed-bitcode=yes -Zforce-unstable-if-unmarked' \
      cargo build --quiet --release --target $TARGET --target-dir target \
      -Zbuild-std=core,alloc -Zbuild-std-features=compiler-builtins-mem
  )
  cp "$scratch/target/$TARGET"/release/deps/lib{core,alloc,compiler_builtins}-*.rlib "$target_lib"
}

make_toolchain() {
  local scratch=$home/scratch
  if ! command -v apt-get >/dev/null || ! command -v flock >/dev/null; then
    echo "Run \`rustup target add $TARGET\`, and install QEMU's qemu-system-arm."
    exit 1
  fi
  # Tests that run side by side all come here.
  exec 9>"$home/lock"
  flock 9
  [ ! -x "$home/bin/rustc-m7" ] || return 0
  echo "Setting up the Cortex-M7 toolchain in $home"
  rm -rf "$scratch"
  unpack "$scratch/packages"
  wrap "$scratch/rustc" rustc
  complete_sysroot "$scratch"
  mkdir -p "$home/bin"
  wrap "$home/bin/qemu-m7" qemu-system-arm
  wrap "$home/bin/cargo-clippy-m7" cargo-clippy "RUSTC=$home/usr/bin/rustc" "SYSROOT=$home/usr"
  # This comes last, and so shows that all is there.
  mv "$scratch/rustc" "$home/bin/rustc-m7"
  rm -rf "$scratch"
}

mkdir -p "$home"
home=$(cd "$home" && pwd)
[ -x "$home/bin/rustc-m7" ] || make_toolchain >&2
echo "$home"
