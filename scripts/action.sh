#!/usr/bin/env bash
# The body of the GitHub Action. Inputs arrive as variables, so that none is ever run as shell code.
set -euo pipefail

if ! command -v pcheck > /dev/null; then
    cargo install --quiet --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/pcheck"
    PATH=$RUNNER_TEMP/pcheck/bin:$PATH
fi

read -r -a arguments <<< "${INPUT_ARGS:-}"
arguments+=(--fail-on "${INPUT_FAIL_ON:-error}")
[ -z "${INPUT_CONFIG:-}" ] || arguments+=(--config "$INPUT_CONFIG")
arguments+=(--)
while IFS= read -r path; do
    [ -z "$path" ] || arguments+=("$path")
done <<< "${INPUT_PATHS:-.}"

status=0
run() {
    local code=0
    pcheck check "$@" "${arguments[@]}" || code=$?
    status=$((code > status ? code : status))
}
run --format github
run --format markdown >> "${GITHUB_STEP_SUMMARY:-/dev/null}"
[ -z "${INPUT_SARIF:-}" ] || run --format sarif --output "$INPUT_SARIF" > /dev/null
[ -z "${INPUT_HTML:-}" ] || run --format html --output "$INPUT_HTML" > /dev/null
echo "exit-code=$status" >> "${GITHUB_OUTPUT:-/dev/null}"
exit "$status"
