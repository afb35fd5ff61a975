# The build for machines without CMake. CMakeLists.txt builds the same sources: keep the two in step.
{
  'variables': {
    'values': 'node native/scripts/gyp-values.js',
  },
  'target_defaults': {
    'include_dirs': ['native'],
    'defines': ['NDEBUG'],
    'cflags!': ['-fno-exceptions', '-fno-omit-frame-pointer'],
    'cflags_cc!': ['-fno-exceptions', '-fno-rtti'],
    'cflags_cc': [
      '-std=c++17', '-O3', '-Wall', '-Wextra', '-fPIC',
      '-fvisibility=hidden', '-fvisibility-inlines-hidden',
      '<!(<(values) include-flags)',
    ],
    'libraries': ['<!(<(values) libraries)'],
    'conditions': [
      # Unlike RUNPATH, the older RPATH also applies to the libraries that htslib needs.
      ['OS=="linux"', {'ldflags': ['-Wl,--disable-new-dtags']}],
    ],
    'target_conditions': [
      ['_type=="executable"', {'ldflags': ['<!(<(values) rpath-flags)']}],
    ],
    'xcode_settings': {
      'CLANG_CXX_LANGUAGE_STANDARD': 'c++17',
      'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
      'GCC_ENABLE_CPP_RTTI': 'YES',
      'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES',
      'OTHER_CPLUSPLUSFLAGS': ['-O3', '<!(<(values) include-flags)'],
      'OTHER_LDFLAGS': ['<!(<(values) rpath-flags)'],
    },
  },
  'targets': [
    {
      'target_name': 'tallyseq_core',
      'type': 'static_library',
      'sources': ['<!@(<(values) core-sources)'],
      # Consumers register themselves. Nothing refers to them, so from an archive none would be linked.
      'direct_dependent_settings': {'sources': ['<!@(<(values) consumer-sources)']},
    },
    {
      'target_name': 'tallyseq',
      'dependencies': ['tallyseq_core'],
      'sources': ['<!@(<(values) addon-sources)'],
      'defines': ['NAPI_VERSION=8', 'NAPI_CPP_EXCEPTIONS'],
      'ldflags': ['<!(<(values) addon-link-flags)'],
    },
  ],
  'conditions': [
    # The published package has neither tests nor benchmark.
    ['"<!(<(values) is-checkout)"=="true"', {
      'targets': [
        {
          'target_name': 'tallyseq_tests',
          'type': 'executable',
          'dependencies': ['tallyseq_core'],
          'include_dirs': ['test/native'],
          'sources': ['<!@(<(values) test-sources)'],
        },
        {
          'target_name': 'measure',
          'type': 'executable',
          'sources': ['bench/native/measure.cpp'],
        },
        {
          'target_name': 'inflate_floor',
          'type': 'executable',
          'sources': ['bench/native/inflate_floor.cpp'],
        },
      ],
    }],
  ],
}
