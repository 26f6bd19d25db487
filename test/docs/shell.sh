# Read before each shell example. The test's process answers on descriptor 3, and $CALLS is a folder shared with it.
set -o errexit -o nounset -o pipefail -o allexport

# Variables last from one example of a page to the next.
if [ -e "$CALLS/variables" ]; then source "$CALLS/variables"; fi
trap 'export -p >"$CALLS/variables"' EXIT

ask() {
  local answer
  echo "$1" >&3
  read -r answer <&3
  echo "$answer"
}

trimaran() {
  local call=$CALLS/$BASHPID name status
  cat >"$call.stdin"
  printf '%s\0' "$@" >"$call.args"
  for name in "${!TRIMARAN_@}"; do printf '%s\0' "$name=${!name}"; done >"$call.env"
  status=$(ask "$call")
  cat "$call.stderr" >&2
  cat "$call.stdout"
  return "$status"
}

# Whatever host a URL names, the request goes to the test's server.
curl() {
  command curl --disable --silent --show-error --fail-with-body --noproxy '*' --connect-to "::$(ask address)" "$@"
}

# A block that needs these belongs in not-run.ts.
npm() { return 127; }
npx() { return 127; }
