#!/usr/bin/env bash
# Remakes assets/vendor from npm packages, so that the page asks nothing of any other host.
# Needs npm, and `pip install fonttools brotli`.
set -euo pipefail
vendor=$(cd "$(dirname "$0")/../assets/vendor" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
npm install --silent --prefix "$work" \
  plotly.js-cartesian-dist-min@4.1.1 inter-ui@4.1.1 @fontsource/stix-two-text@5.3.0
cd "$work/node_modules"

cp plotly.js-cartesian-dist-min/plotly-cartesian.min.js "$vendor"
cp plotly.js-cartesian-dist-min/LICENSE "$vendor/plotly.LICENSE"

# Latin, Greek, raised and lowered digits, and the mathematical signs that the page uses.
fonttools varLib.instancer -q inter-ui/variable/InterVariable.woff2 opsz=14 wght=400:600 -o inter.ttf
pyftsubset inter.ttf --flavor=woff2 --layout-features=kern,tnum --output-file="$vendor/inter.woff2" \
  --unicodes=20-7e,a0-ff,391-3c9,1d62,2013,2018-201d,2026,2070-2099,2113,2190-2193,2212,221e,2248,2264,2265,25b2
cp inter-ui/LICENSE.txt "$vendor/inter.LICENSE"

for face in latin-400-italic greek-400-italic latin-600-normal; do
  cp "@fontsource/stix-two-text/files/stix-two-text-$face.woff2" "$vendor/stix-$face.woff2"
done
cp @fontsource/stix-two-text/LICENSE "$vendor/stix.LICENSE"
