#!/usr/bin/env bash
# Builds the manual as a web site in build/docs/html. A warning is an error. "./run docs" installs Doxygen and calls this.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

work=build/docs
if ! cmp -s docs/site/requirements.txt $work/tools/requirements.txt; then
  python3 -m venv --clear $work/tools
  $work/tools/bin/pip install --quiet --disable-pip-version-check -r docs/site/requirements.txt
  cp docs/site/requirements.txt $work/tools
fi

# The pages keep their places, so that their links work as they do in the repository. The README is the front page.
rm -rf $work/source $work/xml $work/html
mkdir $work/source
cp -r --parents CONTRIBUTING.md CITATION.cff cmake/without-apt.txt docs $work/source
cat README.md docs/site/contents.md >$work/source/index.md

doxygen docs/site/Doxyfile
$work/tools/bin/sphinx-build --quiet --fail-on-warning --conf-dir docs/site --doctree-dir $work/source/.trees \
  $work/source $work/html
echo "docs: open $work/html/index.html"
