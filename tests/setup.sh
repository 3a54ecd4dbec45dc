# Shared by docs/examples/run, tests/run and .ci/run, which source it from the top of the tree.

build_packages=(g++ gfortran make cmake ninja-build pkg-config libeigen3-dev libsuitesparse-dev libhwy-dev
  nlohmann-json3-dev libpugixml-dev zlib1g-dev libcli11-dev libmuparser-dev)

# The words of a list that has # comments.
listed_in() { sed 's/#.*//' "$@"; }

# Installs those of the Debian packages that are missing.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. The equivalents of these are needed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Makes build/venv, which also sees Debian's Python packages, and installs a list of requirements in it.
install_requirements() {
  local stamp=build/venv/installed-${1//\//-}
  [[ -x build/venv/bin/pip ]] || /usr/bin/python3 -m venv --system-site-packages build/venv
  cmp -s "$1" "$stamp" && return
  build/venv/bin/pip install --quiet --disable-pip-version-check -r "$1"
  cp "$1" "$stamp"
}

install_for_tests() {
  install_packages "${build_packages[@]}" $(listed_in tests/packages.txt)
  install_requirements tests/requirements.txt
}

# configure FOLDER [CMAKE OPTION]...
configure() {
  local generator=(-G Ninja)
  [[ -f $1/CMakeCache.txt ]] && generator=()
  cmake -S . -B "$1" "${generator[@]}" --log-level=WARNING "${@:2}"
}

# compile FOLDER [CMAKE OPTION]...
compile() { cmake --build "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" "${@:2}"; }
