#!/bin/sh
# /usr/bin/kinesic. A command on the service's data runs as the service's user and with its
# settings, so that it finds the same database and leaves no file that the service cannot open.
set -eu

program="$(dirname "$(readlink -f "$0")")/../libexec/kinesic/kinesic"

is_for_the_service() {
    case "$* ${KINESIC_CONFIG-} ${KINESIC_DATABASE-} ${KINESIC_INTEL_DIR-}" in
        */etc/kinesic/* | */var/lib/kinesic/*) return 0 ;;
    esac
    case "${1:-help} ${2-}" in
        -* | "help "* | "completions "* | "demo "* | "doctor "* | "policy check") return 1 ;;
        "eval "* | "evidence "* | "gym "* | "import "* | "score "* | "train "*) return 1 ;;
    esac
    for argument; do
        case "${argument%%=*}" in
            -h | --help | --config | --database | --from | --intel-dir) return 1 ;;
        esac
    done
    [ -z "${KINESIC_CONFIG-}${KINESIC_DATABASE-}${KINESIC_INTEL_DIR-}" ]
}

# There is no such user where the package was only unpacked.
if ! service_uid="$(id -u kinesic 2>/dev/null)" || ! is_for_the_service "$@"; then
    exec "$program" "$@"
fi

export KINESIC_CONFIG="${KINESIC_CONFIG:-/etc/kinesic/kinesic.toml}"
umask 077
case "$(id -u)" in
    "$service_uid") exec "$program" "$@" ;;
    0)
        # It may still read what root can, such as a policy in root's home.
        HOME=/var/lib/kinesic exec setpriv --reuid kinesic --regid kinesic --init-groups \
            --inh-caps +dac_read_search --ambient-caps +dac_read_search "$program" "$@"
        ;;
    *)
        echo "error: this command uses the service's data. Run it with sudo, or name" \
            "your own with --database or --config." >&2
        exit 1
        ;;
esac
