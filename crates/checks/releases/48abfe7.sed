# The limits are promised, but the hidden constants that hold them are not.
s/^use ext_basis_cli::.*/const MAX_NESTING: usize = 256; const MAX_LINE: usize = 1 << 20;/
