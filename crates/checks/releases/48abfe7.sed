# The limits are promised, but the hidden constants that hold them are not.
s/^use ext_basis_cli::.*/const MAX_NESTING: usize = 256; const MAX_LINE: usize = 1 << 20;/
# A coefficient in the base's letter was refused, and now has a meaning.
/"`x` is not a constant"/d
# Notes may change, and this one now offers `--keep`.
s/"--root '0xa9'"/"own map"/
# A minimal polynomial within an expression was refused, and now has a meaning.
s/, "1 + minpoly(x)"//
