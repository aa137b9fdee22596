# Exponents in hex, and computed ones.
/"0x2^0x2", "expected a decimal integer"/d
/"0x2^(2^8-1)", "one decimal integer"/d
