#!/usr/bin/env bash
# build-portable.sh [PACKAGE]
# Builds the prebuild that releases ship, for this checkout or for the installed PACKAGE. It is one
# file with its libraries linked in, and on Linux it needs only glibc 2.17. See docs/installing.md.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
package=$(cd "${1:-$root}" && pwd)
output=$package/prebuilds/$(node -p 'process.platform + "-" + process.arch')

# Compilers and configure scripts trip over spaces, which the checkout's path may have.
work=$(mktemp -d /tmp/tallyseq-portable.XXXXXX)
trap 'rm -rf "$work"' EXIT
cd "$work"
prefix=$work/prefix
mkdir -p "$prefix"/{include,lib}

fail() {
  echo "tallyseq: $*" >&2
  exit 1
}

# Shows a step's output only if it fails.
step() {
  echo "tallyseq: $*" >&2
  # In a condition, bash would carry on after a failure within the step.
  set +e
  (set -e; "$@") >log 2>&1
  (($? == 0)) || { tail -n 40 log >&2; fail "$1 failed."; }
  set -e
}

# conda-forge's compiler is new, and yet links against the glibc of CentOS 7. GCC 16 cannot compile
# libdeflate 1.23.
choose_compiler() {
  if [[ $(uname) == Darwin ]]; then
    # The oldest that Node 20 supports on both architectures.
    export CC=cc CXX=c++ AR=ar RANLIB=ranlib MACOSX_DEPLOYMENT_TARGET=11.0
    return
  fi
  local conda machine platform
  conda=$(type -P micromamba mamba conda | head -n 1 || true)
  [[ $conda ]] || fail 'The portable build needs micromamba, mamba or conda on PATH. npm run build does not.'
  machine=$(uname -m)
  platform=linux-${machine/x86_64/64}
  step "$conda" create --yes --prefix "$work/tools" --override-channels --channel conda-forge \
    "gxx_$platform=15" "sysroot_$platform=2.17" autoconf cmake make patchelf
  local tool=$work/tools/bin/$machine-conda-linux-gnu
  export PATH=$work/tools/bin:$PATH CC=$tool-gcc CXX=$tool-g++ AR=$tool-gcc-ar RANLIB=$tool-gcc-ranlib
}

# unpack FOLDER URL SHA256
unpack() {
  curl --fail --silent --show-error --location --retry 3 --output archive "$2"
  local digest
  digest=$(node -p "crypto.createHash('sha256').update(fs.readFileSync('archive')).digest('hex')")
  [[ $digest == "$3" ]] || fail "$2 has the SHA-256 $digest, where $3 was expected."
  mkdir -p "$1"
  tar -xf archive -C "$1" --strip-components=1
}

# The authors' sources, as Debian 13 keeps them.
fetch_sources() {
  local pool=https://deb.debian.org/debian/pool/main
  unpack zlib $pool/z/zlib/zlib_1.3.dfsg+really1.3.1.orig.tar.gz \
    60dd315c07f616887caa029408308a018ace66e3d142726a97db164b3b8f69fb
  unpack bzip2 $pool/b/bzip2/bzip2_1.0.8.orig.tar.gz \
    ab5a03176ee106d3f0fa90e381da478ddae405918153cca248e682cd0c4a2269
  unpack xz $pool/x/xz-utils/xz-utils_5.8.1.orig.tar.xz \
    0b54f79df85912504de0b14aec7971e3f964491af1812d83447005807513cd9e
  unpack libdeflate $pool/libd/libdeflate/libdeflate_1.23.orig.tar.gz \
    1ab18349b9fb0ce8a0ca4116bded725be7dcbfa709e19f6f983d99df1fb8b25f
  if [[ ${HTSLIB_URL:-} ]]; then
    unpack htslib "$HTSLIB_URL" "${HTSLIB_SHA256:?must be set with HTSLIB_URL}"
    return
  fi
  # Debian takes htscodecs and the configure script out of htslib's release.
  unpack htslib $pool/h/htslib/htslib_1.21+ds.orig.tar.bz2 \
    679c92270d1538e4a53d31e962017431f5076569729b49a3d0835a6b2228ebd4
  unpack htslib/htscodecs $pool/h/htscodecs/htscodecs_1.6.1.orig.tar.gz \
    d2b454ef08339638c1be1922fca863062e0bbf4e0bf93dc31c29b8328ac8b697
  echo '#define HTSCODECS_VERSION_TEXT "1.6.1"' >htslib/htscodecs/htscodecs/version.h
  (cd htslib && autoheader && autoconf && touch install-sh)
}

build_codecs() {
  (cd zlib && ./configure --prefix="$prefix" --static && make install)
  make -C bzip2 libbz2.a CC="$CC" AR="$AR" RANLIB="$RANLIB" CFLAGS="$CFLAGS"
  cp bzip2/libbz2.a "$prefix/lib"
  cp bzip2/bzlib.h "$prefix/include"
  (cd xz && ./configure --prefix="$prefix" --libdir="$prefix/lib" --disable-shared --disable-threads)
  make -C xz/src/liblzma install
  cmake -S libdeflate -B libdeflate/build -DLIBDEFLATE_BUILD_GZIP=OFF -DLIBDEFLATE_BUILD_SHARED_LIB=OFF \
    -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR:PATH=lib
  cmake --build libdeflate/build --target install
}

build_htslib() {
  cd htslib
  ./configure --with-libdeflate --disable-libcurl --disable-plugins \
    CPPFLAGS="-I$prefix/include" LDFLAGS="-L$prefix/lib"
  make libhts.a
  cp libhts.a "$prefix/lib"
  cp -R htslib "$prefix/include"
}

build_addon() {
  local settings=("--CDCMAKE_CXX_STANDARD_LIBRARIES=$prefix/lib/libbz2.a $prefix/lib/liblzma.a") library
  for library in HTSLIB:hts LIBDEFLATE:deflate ZLIB:z; do
    settings+=("--CD${library%:*}_INCLUDE_DIR=$prefix/include" "--CD${library%:*}_LIBRARY=$prefix/lib/lib${library#*:}.a")
  done
  export CXXFLAGS="-ffile-prefix-map='$root'=."
  [[ $(uname) == Darwin ]] || export LDFLAGS='-static-libgcc -s'
  node "$root/scripts/dependencies.js"
  node "$root/node_modules/cmake-js/bin/cmake-js" configure --directory "$root" --out "$work/addon" "${settings[@]}"
  cmake --build addon --target tallyseq --parallel "$jobs"
  # conda's compiler makes it search the folder of the tools, where anyone could later put a library.
  [[ $(uname) == Darwin ]] || patchelf --remove-rpath addon/out/tallyseq.node
}

jobs=$(getconf _NPROCESSORS_ONLN)
export MAKEFLAGS=-j$jobs CFLAGS='-O3 -fPIC -fno-semantic-interposition -ffunction-sections'
choose_compiler
step fetch_sources
step build_codecs
step build_htslib
step build_addon

mkdir prebuild
cp addon/out/tallyseq.node prebuild
tail -n +1 htslib/LICENSE htslib/htscodecs/LICENSE.md libdeflate/COPYING zlib/LICENSE bzip2/LICENSE \
  xz/COPYING.0BSD >prebuild/LICENSES.txt
mkdir -p "$package/prebuilds"
rm -rf "$output"
mv prebuild "$output"
echo "tallyseq: wrote $output" >&2
