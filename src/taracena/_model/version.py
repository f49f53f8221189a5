"""The release, which meson.build repeats."""

VERSION = "0.1.0"
