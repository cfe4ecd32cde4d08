#!/bin/bash
# Installs the .deb in a new minimal Debian root without Python, uses it as an ordinary user,
# then upgrades and removes it. The root is left in FOLDER, with the package installed.
#
#     sudo bash installers/linux/check-deb.sh DEB FOLDER
set -euo pipefail

fail() { echo "FAILED: $*" >&2; exit 1; }
step() { echo "== $*"; }

[ $# = 2 ] && [ -f "$1" ] || fail "usage: check-deb.sh DEB FOLDER"
[ ! -e "$2" ] || fail "$2 exists; name a new folder"
[ "$(id -u)" = 0 ] || fail "this needs root, for debootstrap and chroot"
for tool in debootstrap Xvfb; do
    command -v $tool >/dev/null || fail "$tool is missing: apt-get install debootstrap xvfb"
done
# In a namespace of their own, the mounts below end with this script.
[ -n "${OWN_MOUNTS:-}" ] || OWN_MOUNTS=1 exec unshare --mount bash "$0" "$@"

deb=$(realpath "$1")
root=$(realpath -m "$2")
home="/home/Приёмщик депо"
data="$home/.local/share/Formular"

as_root() {
    LC_ALL=C DEBIAN_FRONTEND=noninteractive TMPDIR=/tmp chroot "$root" "$@" >>"$root/check.log" 2>&1 ||
        { tail -n 20 "$root/check.log" >&2; fail "$*"; }
}
install() { as_root apt-get install -y --no-install-recommends "$1"; }
as_user() {
    chroot --userspec=inspector:inspector "$root" env -i -C "$home" \
        HOME="$home" PATH=/usr/bin LANG=C.UTF-8 DISPLAY=":$display" QT_QPA_PLATFORM=xcb "$@"
}
home_digest() { (cd "$root$home" && find . -type f -exec sha256sum {} + | sort | sha256sum); }

step "A minimal root, from this machine's own release and mirror"
suite=$(. /etc/os-release && echo "$VERSION_CODENAME")
mirror=$(apt-get indextargets --format '$(REPO_URI)' "Release: $suite" "Component: main" | sed -n 1p)
[ -n "$mirror" ] || fail "apt knows no mirror for $suite: run apt-get update"
mkdir -p "$root"
debootstrap --variant=minbase "$suite" "$root" "$mirror" >"$root/check.log" 2>&1 ||
    fail "debootstrap: see $root/check.log"
mount -t proc proc "$root/proc"
as_root useradd --create-home --home-dir "$home" inspector

step "Install an earlier version: this package with a lower number and one more file"
earlier="$root/tmp/earlier"
dpkg-deb --raw-extract "$deb" "$earlier"
sed -i 's/^Version: .*/&~earlier/' "$earlier/DEBIAN/control"
touch "$earlier/opt/formular/obsolete"
dpkg-deb -Znone --build "$earlier" "$earlier.deb" >/dev/null
cp "$deb" "$root/tmp/formular.deb"
install /tmp/earlier.deb
rm -r "$earlier" "$earlier.deb"
[ -z "$(find "$root/usr/bin" "$root/usr/lib" -name 'python3*' -o -name 'libpython*')" ] ||
    fail "the root has a Python"

# The X server stays outside, so that the root holds only what the package depends on.
exec {numbers}< <(exec Xvfb -displayfd 1 -screen 0 1366x768x24 -nolisten tcp -noreset 2>>"$root/check.log")
xvfb=$!
trap 'kill $xvfb' EXIT
read -r -u "$numbers" display || fail "Xvfb did not start: see $root/check.log"

step "Work as an ordinary user in $home"
as_user formular --lang ru demo
[ -s "$root$data/formular.db" ] || fail "there is no database in $data"
as_user formular backup
before=$(home_digest)

step "Upgrade"
install /tmp/formular.deb
[ ! -e "$root/opt/formular/obsolete" ] || fail "the upgrade left an old file"
[ "$(home_digest)" = "$before" ] || fail "the upgrade changed the home folder"

step "Purge"
as_root apt-get purge -y formular
[ ! -e "$root/opt/formular" ] && [ -z "$(find "$root/usr" -iname '*formular*')" ] ||
    fail "the purge left files"
[ "$(home_digest)" = "$before" ] || fail "the purge changed the home folder"

step "Install again, read the same data and run the self-test on X11"
install /tmp/formular.deb
as_user formular verify
as_user formular --lang ru self-test
as_user LANG=C formular self-test

echo "PASSED. The root is in $root."
