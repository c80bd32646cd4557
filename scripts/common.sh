# Shared by the scripts beside it: they run from the checkout's root and install what they lack.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

need_debian_packages() {
    local missing=() name root=()
    for name in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$name" 2>/dev/null) == *"ok installed" ]] || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || root=(sudo)
    echo "Installing ${missing[*]}"
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_venv [EXTRAS]: .venv, with Teibo and the newest of its libraries from PyPI.
need_venv() {
    if [[ ! -x .venv/bin/pip ]]; then
        python3 -c 'import ensurepip' 2>/dev/null || need_debian_packages python3 python3-venv
        python3 -m venv .venv
    fi
    echo "Installing Teibo and its libraries into .venv"
    .venv/bin/pip install --quiet --upgrade --upgrade-strategy eager --editable ".${1:+[$1]}"
}
