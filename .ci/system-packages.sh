# Sourced by the checks that need programs of the system.
# `need_programs PROGRAM:PACKAGE…` installs the package of each program that is missing, and Python's venv.
need_programs() {
  local missing=() as_root=() wanted
  for wanted in "$@"; do command -v "${wanted%:*}" >/dev/null || missing+=("${wanted#*:}"); done
  python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}
