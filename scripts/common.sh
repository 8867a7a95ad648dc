# SPDX-License-Identifier: GPL-3.0-or-later
# Set-up that the other scripts source. All its output goes to standard error.
# shellcheck shell=bash

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
build=${ITERLINK_BUILD:-$root/build}
cmake_options=()

# gnuradio-dev brings VOLK, whose package has another name in each release.
run_packages=(
    cmake g++ ninja-build pkg-config gnuradio gnuradio-dev iproute2 libboost-dev libedlib-dev
    libeigen3-dev libfftw3-dev libfmt-dev libhwy-dev libisal-dev libuhd-dev libxxhash-dev
    pybind11-dev python3-dev python3-matplotlib python3-numpy python3-pyqtgraph python3-tqdm
    python3-yaml
)
test_packages=(
    ffmpeg iperf3 iputils-ping libcppunit-dev libitpp-dev libsoapysdr-dev python3-distributed
    python3-hypothesis python3-pandas python3-pytest python3-scipy python3-xxhash
    mypy python3-ipykernel python3-nbclient util-linux xauth xvfb
)
sanitizer_packages=(clang libclang-rt-dev llvm)
docs_packages=(
    doxygen furo python3-breathe python3-ipykernel python3-myst-parser python3-nbclient
    python3-pandas python3-sphinx
)
lint_packages=(clang-format clang-tidy flake8 git mypy)

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        [[ -f $build/build.ninja ]] ||
            echo "This is not Debian, so install your system's versions of: $*" >&2
        return
    fi
    local installed package missing=() as_root=()
    installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# build_tree [--with-tests] [TARGET...]
build_tree() (
    mkdir -p "$build"
    exec >&2 </dev/null 9>"$build/.lock"
    flock 9
    local options=()
    if [[ ${1:-} == --with-tests ]]; then
        shift
        grep -qs '^ITERLINK_TESTS:BOOL=ON' "$build/CMakeCache.txt" || options=(-DITERLINK_TESTS=ON)
    fi
    if [[ ! -f $build/build.ninja || ${#options[@]} -gt 0 ]]; then
        cmake -S "$root" -B "$build" -G Ninja -Wno-dev --log-level=WARNING \
            "${options[@]}" "${cmake_options[@]}"
    fi
    # An up-to-date tree prints nothing.
    ninja -C "$build" -j "$(nproc)" "$@" |
        sed -u '/^ninja: \(Entering\|no work\)/d; /Re-checking globbed/d'
)

# The interpreter that GNU Radio was built for, which may not be the first on PATH.
gnuradio_python() {
    sed -n '1s/^#!//p' "$build/bin/iterlink"
}

# use_sanitizers LIST [FLAG...], for a new build tree. GCC takes too long over the kernels.
use_sanitizers() {
    local flags="-fsanitize=$1 -fno-sanitize-recover=all -gline-tables-only ${*:2}"
    cmake_options=(
        -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++
        -DCMAKE_CXX_FLAGS="$flags" -DCMAKE_CXX_FLAGS_RELEASE=-O1
    )
}

# run_long_tests FOLDER [PYTEST_ARGUMENT...]
run_long_tests() {
    install_missing "${run_packages[@]}" "${test_packages[@]}"
    build_tree iterlink_python
    ITERLINK_BUILD=$build PYTHONPATH=$build/python \
        exec "$(gnuradio_python)" -B -m pytest -v -s "$root/tests/$1" "${@:2}"
}
