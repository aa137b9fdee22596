# Exponents in hex, and computed ones, were refused and now have a meaning.
/"0x2^0x2", "expected a decimal integer"/d
/"0x2^(2^8-1)", "one decimal integer"/d
# The limits are promised, but the hidden constants that hold them are not.
s/^use ext_basis_cli::.*/const MAX_NESTING: usize = 256; const MAX_LINE: usize = 1 << 20;/
