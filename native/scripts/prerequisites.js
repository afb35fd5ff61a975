// Tells the user what to install, in the words of each package manager.
const { BuildError, isOnPath } = require('./commands.js');

const INSTALL_COMMANDS = {
  apt: 'Debian, Ubuntu:  sudo apt-get install',
  dnf: 'Fedora, RHEL:    sudo dnf install',
  conda: 'conda:           conda install -c conda-forge -c bioconda',
  brew: 'Homebrew:        brew install',
};

/** @typedef {{ name: string } & Record<keyof typeof INSTALL_COMMANDS, string>} Prerequisite */

/** @satisfies {Record<string, Prerequisite>} */
const PREREQUISITES = {
  compiler: {
    name: 'a C++17 compiler',
    apt: 'g++',
    dnf: 'gcc-c++',
    conda: 'cxx-compiler',
    brew: 'llvm',
  },
  make: { name: 'make', apt: 'make', dnf: 'make', conda: 'make', brew: 'make' },
  python: { name: 'Python 3', apt: 'python3', dnf: 'python3', conda: 'python', brew: 'python' },
  cmake: { name: 'CMake 3.16 or later', apt: 'cmake', dnf: 'cmake', conda: 'cmake', brew: 'cmake' },
  clang: {
    name: 'clang with its runtime, clang-tidy and clang-format',
    apt: 'clang libclang-rt-dev clang-tidy clang-format',
    dnf: 'clang compiler-rt clang-tools-extra',
    conda: 'clangxx compiler-rt clang-tools',
    brew: 'llvm',
  },
  libraries: {
    name: 'htslib, libdeflate and zlib with their headers',
    apt: 'libhts-dev libdeflate-dev zlib1g-dev',
    dnf: 'htslib-devel libdeflate-devel zlib-devel',
    conda: 'htslib libdeflate zlib',
    brew: 'htslib libdeflate zlib',
  },
};

/**
 * @param {(keyof typeof PREREQUISITES)[]} missing
 * @returns {string}
 */
function installAdvice(missing) {
  const prerequisites = missing.map((key) => PREREQUISITES[key]);
  const managers = /** @type {(keyof typeof INSTALL_COMMANDS)[]} */ (Object.keys(INSTALL_COMMANDS));
  return [
    `Building needs ${prerequisites.map(({ name }) => name).join('; ')}. Install with one of:`,
    ...managers.map((manager) => {
      const packages = prerequisites.map((prerequisite) => prerequisite[manager]);
      return `  ${INSTALL_COMMANDS[manager]} ${packages.join(' ')}`;
    }),
  ].join('\n');
}

/**
 * @param {...string} programs
 * @returns {void}
 */
function requireClangPrograms(...programs) {
  if (!programs.every(isOnPath)) throw new BuildError(installAdvice(['clang']));
}

module.exports = { installAdvice, requireClangPrograms };
