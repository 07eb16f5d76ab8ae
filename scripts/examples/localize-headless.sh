#!/usr/bin/env bash
# Localizes one stack in a Fiji that has the plugin, with no display.
#   localize-headless.sh FIJI-EXECUTABLE STACK SETUP OUTPUT
set -euo pipefail
fiji=${1:?the Fiji executable} stack=${2:?a stack} setup=${3:?a setup file} output=${4:?a CSV file}

# --run takes key='value' pairs with commas between them, and its keys are case-sensitive.
[[ $stack$setup$output != *"'"* ]] || { echo "A path must not contain a single quote." >&2; exit 2; }
started=$(mktemp)
trap 'rm -f "$started"' EXIT
"$fiji" --headless --run "OffGrid Localize..." "input='$stack',setup='$setup',output='$output'"

# Fiji exits with 0 whatever happened, so look for the table.
[[ $output -nt $started ]]
