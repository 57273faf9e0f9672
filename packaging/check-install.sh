#!/bin/sh
# Usage, as root: check-install.sh PACKAGE.deb
# Installs, uses, upgrades and purges the package on a throw-away overlay of this system, in which
# the checkout does not exist.
set -eu

fail() { echo "error: $1" >&2 && exit 1; }

on_an_overlay() {
    here="$(dirname "$(readlink -f "$0")")"
    mount -t tmpfs tmpfs "$2"
    mkdir "$2/upper" "$2/work" "$2/root"
    mount -t overlay overlay -o "lowerdir=/,upperdir=$2/upper,workdir=$2/work" "$2/root"
    mount --rbind /dev "$2/root/dev"
    mount -t proc proc "$2/root/proc"
    # With /run empty, the package's scripts cannot reach this system's systemd.
    for emptied in /run /tmp "${here%/*}"; do
        [ ! -d "$2/root$emptied" ] || mount -t tmpfs tmpfs "$2/root$emptied"
    done
    cp "$1" "$2/root/tmp/kinesic.deb"
    cp "$here"/check-*.sh "$2/root/tmp"
    exec env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin chroot "$2/root" sh /tmp/check-install.sh --inside
}

as() {
    user="$1" && shift
    setpriv --reuid "$user" --regid "$(id -g "$user")" --clear-groups "$@"
}

use_the_package() {
    dpkg --install /tmp/kinesic.deb
    unit="$(dpkg --listfiles kinesic | grep '\.service$')"
    complaints="$(systemd-analyze verify --man=no "$unit" 2>&1)" || fail "$complaints"
    [ -z "$complaints" ] || fail "$complaints"
    systemd-analyze security --offline=true --threshold=15 "$unit" >/tmp/exposure
    tail -n 1 /tmp/exposure
    as nobody sh /tmp/check-demo.sh kinesic

    cd "$(mktemp -d)"
    kinesic site add shop --origin https://shop.example >/dev/null
    echo 'format = 1' >policy.toml && chmod 600 policy.toml
    kinesic policy apply policy.toml --site shop
    kinesic backup /var/backups/kinesic/first.db
    [ "$(ls)" = policy.toml ] || fail "a command made its own database"
    [ -z "$(find /var/lib/kinesic ! -user kinesic)" ] || fail "root owns some of the data"
    as nobody kinesic site list 2>&1 | grep -q sudo || fail "other users are not sent to sudo"
    ! as nobody cat /etc/kinesic/kinesic.toml 2>/dev/null || fail "anyone can read the settings"
    as nobody kinesic site list --database sqlite:///tmp/own.db
    as nobody kinesic evidence verify absent.jws --jwks absent.json 2>&1 | grep -q 'cannot read' ||
        fail "checking evidence needs sudo"

    serve "$(sed -n 's/^ExecStart=//p' "$unit")"

    key="$(cat /var/lib/kinesic/kinesic.db.key)"
    dpkg --install /tmp/kinesic.deb
    dpkg --purge kinesic
    [ "$key" = "$(cat /var/lib/kinesic/kinesic.db.key)" ] || fail "the key was lost"
    dpkg --install /tmp/kinesic.deb
    kinesic site list | grep -q shop || fail "the site did not survive a purge"
    echo "ok: the package installs, upgrades and purges"
}

# The unit's command, as the unit's user, must see the site that root added.
serve() {
    # shellcheck disable=SC2086 # The command is split into its words.
    setpriv --reuid kinesic --regid kinesic --clear-groups $1 --listen 127.0.0.1:0 2>/tmp/log &
    scorer=$!
    for _ in $(seq 600); do
        ! grep -q listening /tmp/log || break
        kill -0 "$scorer" || fail "$(cat /tmp/log)"
        sleep 0.1
    done
    kill "$scorer" && wait "$scorer"
    grep -q stopped /tmp/log || fail "$(cat /tmp/log)"
    ! grep -q 'no site yet' /tmp/log || fail "the service has another database than the commands"
}

case "$1" in
    --inside) use_the_package ;;
    --overlay) on_an_overlay "$2" "$3" ;;
    *)
        ! id kinesic >/dev/null 2>&1 || fail "Kinesic has been installed here; use another machine"
        scratch="$(mktemp -d)"
        trap 'rmdir "$scratch"' EXIT
        unshare --mount sh "$0" --overlay "$1" "$scratch"
        ;;
esac
