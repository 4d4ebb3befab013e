# shellcheck shell=bash disable=SC2034,SC2154 # Its variables are those of scripts/test.
# The README's two commands on a bare Debian 13, in a chroot. It needs root, or sudo.

system=$build_dir/system
as_root=()
if ((EUID != 0)); then as_root=(sudo); fi

if [[ ! -f $system/.complete ]]; then
  mkdir -p "$build_dir"
  install_packages debootstrap debian-archive-keyring
  # shellcheck disable=SC2016 # These are apt's fields.
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  [[ -n $mirror ]] || fail_set_up "apt knows no Debian mirror; add one, and run apt-get update"
  proxy=
  eval "$(apt-config shell proxy Acquire::http::Proxy)"
  "${as_root[@]}" env ${proxy:+"http_proxy=$proxy"} \
    debootstrap --variant=minbase trixie "$system" "$mirror" >&2 || fail_set_up "debootstrap failed"
  apt-config dump Acquire::http::Proxy | "${as_root[@]}" tee "$system/etc/apt/apt.conf" >/dev/null
  "${as_root[@]}" touch "$system/.complete"
fi

# The sources replace those of an earlier run, with their dates, so that the build can go on.
"${as_root[@]}" mkdir -p "$system/dealdd"
"${as_root[@]}" find "$system/dealdd" -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
git -C "$root" ls-files -z --cached --others --exclude-standard |
  tar -C "$root" --null --ignore-failed-read -T - -cf - |
  "${as_root[@]}" tar -C "$system/dealdd" -xf -
"${as_root[@]}" cp /etc/hosts /etc/resolv.conf "$system/etc/"

# The mounts are in a namespace of their own, so they end with the run.
# shellcheck disable=SC2016 # The inner shells expand these.
exec "${as_root[@]}" unshare --mount sh -ec '
  system=$1 && shift
  for folder in proc sys dev; do mount --rbind "/$folder" "$system/$folder"; done
  exec chroot "$system" env -i HOME=/root PATH=/usr/sbin:/usr/bin "$@"' sh "$system" \
  sh -ec 'cd /dealdd && scripts/run && exec scripts/test "$@"' sh \
  "${cmake_arguments[@]}" "${ctest_arguments[@]}"
