name: Compilers
description: Puts gfortran and a C compiler on the PATH, as docs/installing.md describes.
runs:
  using: composite
  steps:
    # On Linux, make installs gfortran if it is missing, and the manylinux images have it.
    - if: runner.os == 'macOS'
      shell: bash
      run: brew reinstall gcc # The runner has only gfortran-NN, and this adds the plain name.
    - if: runner.os == 'Windows'
      id: msys2
      uses: msys2/setup-msys2@v2
      with:
        msystem: UCRT64
        install: mingw-w64-ucrt-x86_64-gcc-fortran
    - if: runner.os == 'Windows'
      shell: bash
      env:
        MSYS2: ${{ steps.msys2.outputs.msys2-location }}
      run: |
        printf '%s\\ucrt64\\bin\n' "$MSYS2" >> "$GITHUB_PATH"
        printf 'CC=gcc\nFC=gfortran\n' >> "$GITHUB_ENV"
