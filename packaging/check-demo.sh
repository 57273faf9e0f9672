#!/bin/sh
# Usage: check-demo.sh PROGRAM
# Runs the demo in an empty folder, fetches its page and the collector, and posts its form.
set -eu

folder="$(mktemp -d)"
cd "$folder"
"$1" demo --port 0 >printed &
demo=$!
trap 'kill "$demo" && wait "$demo"; rm -r "$folder"' EXIT

get() { curl --silent --show-error --fail --location --noproxy '*' --max-time 60 "$@"; }
expect() { grep -qi "$1" reply || { echo "error: $2" >&2 && exit 1; }; }

for _ in $(seq 600); do
    [ ! -s printed ] || break
    kill -0 "$demo"
    sleep 0.1
done
site="$(head -n 1 printed)"

get "$site" >reply
expect 'data-kinesic="signup"' "the demo has no signup form"
collector="$(grep -o 'http://127[^"]*/v1/kinesic.js' reply)"
get "$collector" >reply
expect kinesic-token "the scorer does not serve the collector"
get "${site}signup" --data name=Ada >reply
expect token_refused "a post with no token was not judged"
echo "ok: $1 runs the demo"
