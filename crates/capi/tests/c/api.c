// Every function of the C library, with its results and its refusals.
#include <ext_basis.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))
#define GIVES(status, call) CHECK(ext_basis_##call == EXT_BASIS_##status)
#define OK(call) CHECK(ext_basis_##call == EXT_BASIS_OK)
#define SAME(a, b) CHECK(memcmp(a, b, sizeof(a)) == 0)

static ext_basis_field *field_named(const char *name) {
    ext_basis_field *field;
    OK(field_new(&field, name, NULL, 0));
    return field;
}

static void fill(uint64_t *words, size_t len, const ext_basis_field *field) {
    static uint64_t state = 1;
    for (size_t i = 0; i < len; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        words[i] = state ^ state >> 32;
        if ((i + 1) % ext_basis_field_words(field) == 0)
            words[i] >>= (0 - ext_basis_field_degree(field)) % 64;
    }
}

static void elements(void) {
    ext_basis_field *f = field_named("gnb:14:2/kummer");
    const uint64_t a = 0x30b7ed4d57d, b = 0x1e37311d8a5, zero = 0, two = 2;
    uint64_t x, y, mask;
    CHECK(strcmp(ext_basis_field_name(f), "gnb:14:2/kummer") == 0);
    CHECK(ext_basis_field_degree(f) == 42 && ext_basis_field_words(f) == 1);
    OK(one(f, &x, 1)), CHECK(x == 0x3fff);
    OK(generator(f, &x, 1)), CHECK(x == 0x3fffu << 14);
    OK(add(f, &x, &a, &b, 1)), CHECK(x == (a ^ b));
    OK(mul(f, &x, &a, &b, 1)), CHECK(x == 0x12d07ee4c3e);
    OK(divide(f, &x, &x, &b, 1)), CHECK(x == a);
    OK(square(f, &x, &a, 1)), CHECK(x == 0x36a79146afa);
    OK(frobenius(f, &y, &a, 1, 43)), CHECK(y == x);
    OK(pow(f, &y, &a, 1, &two, 1)), CHECK(y == x);
    OK(sqrt(f, &y, &y, 1)), CHECK(y == a);
    OK(pow(f, &y, &zero, 1, NULL, 0)), CHECK(y == 0x3fff);
    OK(invert(f, &y, &a, 1)), CHECK(y == 0x15185ce80a0);
    OK(trace(f, &mask, 1, &a, 1)), CHECK(mask == 1);
    OK(is_zero(f, &mask, 1, &a, 1)), CHECK(mask == 0);
    x ^= a;
    OK(solve(f, &y, &x, 1)), CHECK(y == (a ^ 0x3fff));
    GIVES(NO_SOLUTION, solve(f, &y, &a, 1)), CHECK(y == 0);
    GIVES(DIVISION_BY_ZERO, invert(f, &x, &zero, 1)), CHECK(x == 0);
    GIVES(DIVISION_BY_ZERO, divide(f, &x, &a, &zero, 1));
    OK(invert_or_zero(f, &x, &zero, 1)), CHECK(x == 0);
    ext_basis_field_free(f);
}

// Long enough for two tiles. Each result is compared with that for single elements.
static void arrays(void) {
    enum { COUNT = 4100, LEN = 2 * COUNT, MASK = (COUNT + 63) / 64 };
    static uint64_t a[LEN], b[LEN], out[LEN], copy[LEN], mask[MASK];
    ext_basis_field *f = field_named("gnb:26:2/kummer");
    uint64_t x[2], bit;
    fill(a, LEN, f), fill(b, LEN, f);
    OK(mul(f, out, a, b, LEN));
    memcpy(copy, b, sizeof b);
    OK(mul(f, copy, a, copy, LEN)), SAME(copy, out);
    OK(divide(f, copy, copy, b, LEN)), SAME(copy, a);
    OK(mul(f, copy, a, b, 6)), CHECK(memcmp(copy, out, 48) == 0);
    OK(trace(f, mask, MASK, a, LEN));
    OK(select(f, copy, a, b, LEN, mask, MASK));
    for (size_t i = 0; i < COUNT; i += i < 4090 ? 10 : 1) {
        OK(mul(f, x, a + 2 * i, b + 2 * i, 2)), SAME(x, out + 2 * i);
        OK(trace(f, &bit, 1, a + 2 * i, 2)), CHECK(bit == (mask[i / 64] >> i % 64 & 1));
        CHECK(memcmp(copy + 2 * i, (bit ? b : a) + 2 * i, 16) == 0);
    }
    a[2] = a[3] = 0;
    OK(is_zero(f, &bit, 1, a, 6)), CHECK(bit == 2);
    GIVES(DIVISION_BY_ZERO, invert(f, out, a, LEN));
    OK(invert_or_zero(f, copy, a, LEN)), SAME(copy, out);

    OK(mul(f, NULL, NULL, NULL, 0));
    GIVES(NULL_POINTER, mul(NULL, out, a, b, 2));
    GIVES(NULL_POINTER, mul(f, NULL, a, b, 2));
    GIVES(NULL_POINTER, mul(f, out, a, NULL, 2));
    GIVES(MISALIGNED, mul(f, out, (const uint64_t *)((uintptr_t)a + 1), b, 2));
    GIVES(WRONG_LENGTH, mul(f, out, a, b, 3));
    GIVES(WRONG_LENGTH, mul(f, out, a, b, SIZE_MAX - 1));
    GIVES(WRONG_LENGTH, trace(f, mask, MASK - 1, a, LEN));
    GIVES(WRONG_LENGTH, select(f, out, a, b, LEN, mask, 1));
    GIVES(OVERLAP, mul(f, a + 2, a, b, 4));
    b[LEN - 1] |= 1 << 14;
    GIVES(EXCESS_BITS, mul(f, out, a, b, LEN)), SAME(copy, out);
    ext_basis_field_free(f);
}

static void vectors(void) {
    enum { N = 70 };
    ext_basis_field *f = field_named("gnb:14:2/kummer"), *base, *none;
    ext_basis_vector *u, *v, *low, *high;
    uint64_t a[N], b[N], want[N], got[N], x, y, mask[2], other[2];
    fill(a, N, f), fill(b, N, f);
    OK(vector_new(&u, f, N)), CHECK(ext_basis_vector_count(u) == N);
    OK(vector_is_zero(u, mask, 2)), CHECK(mask[0] == UINT64_MAX && mask[1] == 63);
    OK(vector_load(u, a, N)), OK(vector_clone(&v, u)), OK(vector_load(v, b, N));
    memcpy(want, b, sizeof b);
#define BOTH(on_vector, on_arrays) \
    (OK(vector_##on_vector), OK(on_arrays), OK(vector_store(v, got, N)), SAME(got, want))
    BOTH(add(v, u), add(f, want, want, a, N));
    BOTH(mul(v, u), mul(f, want, want, a, N));
    BOTH(mul(v, v), square(f, want, want, N));
    BOTH(assign_product(v, u, v), mul(f, want, want, a, N));
    OK(mul(f, b, want, a, N)), BOTH(mul_add(v, u, v), add(f, want, want, b, N));
    OK(square(f, b, a, N)), BOTH(add_product(v, u, u), add(f, want, want, b, N));
    BOTH(square(v), square(f, want, want, N));
    BOTH(sqrt(v), sqrt(f, want, want, N));
    BOTH(frobenius(v, 5), frobenius(f, want, want, N, 5));
    BOTH(pow(v, a, 1), pow(f, want, want, N, a, 1));
    BOTH(invert_or_zero(v), invert_or_zero(f, want, want, N));
    BOTH(solve_or_zero(v), solve_or_zero(f, want, want, N));
    OK(vector_trace(u, mask, 2)), OK(trace(f, other, 2, a, N)), SAME(mask, other);
    BOTH(select(v, u, mask, 2), select(f, want, want, a, N, mask, 2));
    for (size_t i = 0; i < N; i++) b[i] = 0x2a;
    BOTH(scale(v, b, 1), mul(f, want, want, b, N));
    OK(mul(f, want, want, b, N)), BOTH(horner_each(v, b, 2), add(f, want, want, b, N));

    OK(field_below(&base, f)), CHECK(ext_basis_field_degree(base) == 14);
    OK(vector_new(&low, base, N)), OK(vector_splat(low, b, 1));
    BOTH(mul_subfield(v, low), mul(f, want, want, b, N));
    OK(vector_embed(&high, f, low)), OK(vector_get(high, &x, 1, N - 1)), CHECK(x == 0x2a);
    OK(vector_inner_product(u, v, &x, 1)), OK(vector_mul(v, u)), OK(vector_sum(v, &y, 1));
    CHECK(x == y && x != 0);
    y = 0;
    for (size_t i = N; i-- > 0;) OK(mul(f, &y, &y, b, 1)), y ^= a[i];
    OK(vector_horner(u, &x, b, 1)), CHECK(x == y);

    GIVES(NOT_SUBFIELD, field_below(&none, base)), CHECK(none == NULL);
    GIVES(FIELD_MISMATCH, vector_mul(v, low));
    GIVES(NOT_SUBFIELD, vector_mul_subfield(low, v));
    GIVES(OUT_OF_RANGE, vector_get(v, &x, 1, N));
    GIVES(WRONG_LENGTH, vector_load(v, a, N - 1));
    GIVES(WRONG_LENGTH, vector_store(v, got, N - 1));
    GIVES(NULL_POINTER, vector_mul(NULL, NULL));
    ext_basis_field_free(f), ext_basis_field_free(base);
    OK(vector_square(v));
    ext_basis_vector_free(u), ext_basis_vector_free(v), ext_basis_vector_free(NULL);
    ext_basis_vector_free(low), ext_basis_vector_free(high);
}

static void encodings(void) {
    ext_basis_field *f = field_named("gnb:10:1");
    const uint8_t expected[4][2] = {{0x03, 0x01}, {0x03, 0x02}, {0xc0, 0x80}, {0x03, 0x01}};
    const char *digits[4] = {"103", "302", "c080", "0301"};
    const uint64_t a = 0x103;
    uint8_t bytes[2];
    char text[5];
    uint64_t x;
    for (ext_basis_order order = 0; order <= EXT_BASIS_ORDER_POLYVAL; order++) {
        OK(to_bytes(f, bytes, 2, &a, 1, order)), SAME(bytes, expected[order]);
        OK(from_bytes(f, &x, 1, bytes, 2, order)), CHECK(x == a);
        OK(to_hex(f, text, 5, &a, 1, order)), CHECK(strcmp(text, digits[order]) == 0);
        OK(from_hex(f, &x, 1, text, strlen(text), order)), CHECK(x == a);
    }
    GIVES(UNKNOWN_ORDER, to_bytes(f, bytes, 2, &a, 1, 4));
    GIVES(UNKNOWN_ORDER, from_bytes(f, &x, 1, bytes, 2, -1));
    GIVES(WRONG_LENGTH, from_bytes(f, &x, 1, bytes, 1, EXT_BASIS_ORDER_NATIVE));
    GIVES(WRONG_LENGTH, to_hex(f, text, 3, &a, 1, EXT_BASIS_ORDER_NATIVE));
    GIVES(EXCESS_BITS, from_hex(f, &x, 1, "400", 3, EXT_BASIS_ORDER_NATIVE));
    GIVES(INVALID_HEX, from_hex(f, &x, 1, "1g", 2, EXT_BASIS_ORDER_NATIVE));
    GIVES(INVALID_HEX, from_hex(f, &x, 1, "\xff", 1, EXT_BASIS_ORDER_NATIVE));
    ext_basis_field_free(f);
}

static void isomorphisms(void) {
    ext_basis_field *aes = field_named("poly:0x11b"), *tower = field_named("gnb:2:1/witt");
    ext_basis_field *small = field_named("gnb:2:1");
    ext_basis_isomorphism *map, *back, *pinned, *none;
    ext_basis_vector *values, *images;
    uint64_t a[20] = {0x57, 0x83, 0x02}, got[20], x, one;
    OK(isomorphism_new(&map, aes, tower)), OK(isomorphism_inverse(&back, map));
    OK(vector_new(&values, aes, 20)), OK(vector_load(values, a, 20));
    OK(isomorphism_apply_vector(map, &images, values)), OK(vector_store(images, got, 20));
    OK(isomorphism_apply(map, a, a, 20)), SAME(a, got);
    OK(mul(tower, &x, a, a + 1, 1)), OK(isomorphism_apply(back, &x, &x, 1)), CHECK(x == 0xc1);
    // The conjugate root gives the conjugate map.
    OK(square(tower, a, a, 3)), OK(isomorphism_with_root(&pinned, aes, tower, a + 2, 1));
    x = 0x57;
    OK(isomorphism_apply(pinned, &x, &x, 1)), CHECK(x == a[0]);
    OK(one(tower, &one, 1));
    GIVES(WRONG_ROOT, isomorphism_with_root(&none, aes, tower, &one, 1)), CHECK(none == NULL);
    GIVES(DEGREE_MISMATCH, isomorphism_new(&none, aes, small));
    ext_basis_isomorphism_free(map), ext_basis_isomorphism_free(back);
    ext_basis_isomorphism_free(pinned), ext_basis_isomorphism_free(NULL);
    ext_basis_vector_free(values), ext_basis_vector_free(images);
    ext_basis_field_free(aes), ext_basis_field_free(tower), ext_basis_field_free(small);
}

static void slices(void) {
    enum { N = 131 };
    ext_basis_field *f = field_named("poly:0x11d"), *aes = field_named("poly:0x11b");
    ext_basis_slices *bytes, *words, *aes_bytes, *none;
    ext_basis_prepared *prepared;
    ext_basis_isomorphism *map;
    uint64_t a[N], b[N], want[N], got[N], factors[N], c = 0x8e, x, y, mask[3] = {5, 0, 4};
    uint8_t u[N], v[N + 1], *w = v + 1, parity[2][N];
    fill(a, N, f), fill(b, N, f);
    for (size_t i = 0; i < N; i++) u[i] = (uint8_t)a[i], w[i] = (uint8_t)b[i], factors[i] = c;
    OK(slices_of_bytes(&bytes, f, EXT_BASIS_ORDER_NATIVE)), OK(slices_of_words(&words, f));
    OK(prepared_new(&prepared, bytes, &c, 1));
    memcpy(want, b, sizeof b);
#define STEP(on_bytes, on_arrays) \
    do { \
        OK(on_bytes), OK(on_arrays); \
        for (size_t i = 0; i < N; i++) CHECK(w[i] == want[i]); \
    } while (0)
    STEP(slices_add(bytes, w, u, N), add(f, want, want, a, N));
    STEP(slices_mul(bytes, w, u, N), mul(f, want, want, a, N));
    STEP(slices_scale(bytes, w, N, &c, 1), mul(f, want, want, factors, N));
    STEP(prepared_scale(prepared, w, N), mul(f, want, want, factors, N));
    STEP(slices_invert_or_zero(bytes, w, N), invert_or_zero(f, want, want, N));
    OK(mul(f, got, a, factors, N));
    STEP(slices_add_scaled(bytes, w, u, N, &c, 1), add(f, want, want, got, N));
    STEP(prepared_add_scaled(prepared, w, u, N), add(f, want, want, got, N));

    const uint64_t matrix[4] = {c, 0, 1, 1};
    const void *rows[2] = {u, w};
    void *out[2] = {parity[0], parity[1]}, *clash[2] = {parity[0], w + 1};
    OK(slices_matrix_product(bytes, out, 2, rows, 2, N, matrix, 4));
    for (size_t i = 0; i < N; i++) CHECK(parity[0][i] == got[i] && parity[1][i] == (u[i] ^ w[i]));
    ext_basis_prepared_matrix *encoder;
    uint8_t again[2][N];
    void *out_again[2] = {again[0], again[1]};
    OK(prepared_matrix_new(&encoder, bytes, 2, 2, matrix, 4));
    OK(prepared_matrix_product(encoder, out_again, 2, rows, 2, N)), SAME(again, parity);
    GIVES(WRONG_LENGTH, prepared_matrix_product(encoder, out_again, 1, rows, 2, N));
    GIVES(OVERLAP, prepared_matrix_product(encoder, clash, 2, rows, 2, N - 1));
    ext_basis_prepared_matrix_free(encoder);
    GIVES(WRONG_LENGTH, prepared_matrix_new(&encoder, bytes, 2, 3, matrix, 4)), CHECK(encoder == NULL);
    OK(slices_assign_product(words, got, a, want, sizeof a));
    y = 0;
    for (size_t i = 0; i < N; i++) y ^= got[i];
    OK(slices_inner_product(bytes, &x, 1, u, w, N)), CHECK(x == y && x != 0);
    OK(slices_inner_product_bits(bytes, &x, 1, u, N, mask, 3)), CHECK(x == (a[0] ^ a[2] ^ a[130]));

    OK(isomorphism_new(&map, f, aes)), OK(slices_of_bytes(&aes_bytes, aes, EXT_BASIS_ORDER_NATIVE));
    STEP(isomorphism_apply_slice(map, aes_bytes, w, N, bytes, w, N), isomorphism_apply(map, want, want, N));
    STEP(isomorphism_apply_slice(map, aes_bytes, w, N, words, a, sizeof a), isomorphism_apply(map, want, a, N));

    GIVES(FIELD_MISMATCH, isomorphism_apply_slice(map, bytes, w, N, bytes, u, N));
    GIVES(OVERLAP, isomorphism_apply_slice(map, aes_bytes, w, N, bytes, v, N));
    GIVES(OVERLAP, slices_add(bytes, w, w, N));
    GIVES(OVERLAP, slices_matrix_product(bytes, clash, 2, rows, 2, N - 1, matrix, 4));
    GIVES(WRONG_LENGTH, slices_matrix_product(bytes, out, 2, rows, 2, N, matrix, 3));
    GIVES(WRONG_LENGTH, slices_add(words, a, b, 12));
    GIVES(MISALIGNED, slices_add(words, (char *)a + 1, b, 8));
    GIVES(NULL_POINTER, slices_add(bytes, NULL, u, N));
    GIVES(UNKNOWN_ORDER, slices_of_bytes(&none, f, 4)), CHECK(none == NULL);
    b[N - 1] = 0x100, memcpy(got, a, sizeof a);
    GIVES(EXCESS_BITS, slices_add(words, a, b, sizeof a)), SAME(a, got);
    OK(slices_add(bytes, NULL, NULL, 0));
    ext_basis_prepared_free(prepared), ext_basis_isomorphism_free(map);
    ext_basis_slices_free(bytes), ext_basis_slices_free(words), ext_basis_slices_free(aes_bytes);
    ext_basis_field_free(f), ext_basis_field_free(aes);
}

// Each kind multiplies by x, which overflows in the last element.
static void integers_and_nibbles(void) {
    ext_basis_field *gf16 = field_named("poly:0x13"), *gf4096 = field_named("poly:12,3,0");
    ext_basis_slices *nibbles, *of_u16, *of_u32, *none;
    const uint64_t x = 2;
    uint8_t pairs[2] = {0x21, 0x84};
    uint16_t shorts[2] = {1, 0x800};
    uint32_t longs[2] = {1, 0x800};
    OK(slices_of_nibbles(&nibbles, gf16)), OK(slices_of_u16(&of_u16, gf4096)), OK(slices_of_u32(&of_u32, gf4096));
    OK(slices_scale(nibbles, pairs, sizeof pairs, &x, 1)), CHECK(pairs[0] == 0x42 && pairs[1] == 0x38);
    OK(slices_scale(of_u16, shorts, sizeof shorts, &x, 1)), CHECK(shorts[0] == 2 && shorts[1] == 9);
    OK(slices_scale(of_u32, longs, sizeof longs, &x, 1)), CHECK(longs[0] == 2 && longs[1] == 9);
    GIVES(TOO_WIDE, slices_of_nibbles(&none, gf4096)), CHECK(none == NULL);
    GIVES(WRONG_LENGTH, slices_scale(of_u16, shorts, 3, &x, 1));
    GIVES(MISALIGNED, slices_scale(of_u32, (char *)longs + 2, 4, &x, 1));
    shorts[1] = 0x1000;
    GIVES(EXCESS_BITS, slices_scale(of_u16, shorts, sizeof shorts, &x, 1)), CHECK(shorts[0] == 2);
    ext_basis_slices_free(nibbles), ext_basis_slices_free(of_u16), ext_basis_slices_free(of_u32);
    ext_basis_field_free(gf16), ext_basis_field_free(gf4096);
}

// The coefficients 7, 1, 0, 0 are the polynomial 7 + x.
static void transforms(void) {
    ext_basis_field *f = field_named("poly:0x11b");
    ext_basis_fft *fft, *none;
    ext_basis_slices *bytes;
    ext_basis_vector *v;
    const uint64_t coefficients[4] = {7, 1, 0, 0}, values[4] = {0x17, 0x16, 0x15, 0x14}, shift = 0x10;
    const uint8_t before[8] = {7, 9, 1, 0, 0, 0, 0, 0}, after[8] = {0x17, 9, 0x16, 9, 0x15, 9, 0x14, 9};
    uint64_t got[4];
    uint8_t rows[8];
    OK(fft_new(&fft, f, 4)), OK(vector_new(&v, f, 4)), OK(vector_load(v, coefficients, 4));
    OK(fft_forward(fft, v, &shift, 1)), OK(vector_store(v, got, 4)), SAME(got, values);
    OK(fft_inverse(fft, v, &shift, 1)), OK(vector_store(v, got, 4)), SAME(got, coefficients);
    OK(slices_of_bytes(&bytes, f, EXT_BASIS_ORDER_NATIVE)), memcpy(rows, before, 8);
    OK(fft_forward_rows(fft, bytes, rows, 8, &shift, 1)), SAME(rows, after);
    OK(fft_inverse_rows(fft, bytes, rows, 8, &shift, 1)), SAME(rows, before);
    GIVES(WRONG_LENGTH, fft_forward_rows(fft, bytes, rows, 7, &shift, 1)), SAME(rows, before);
    GIVES(TRANSFORM_SIZE, fft_new(&none, f, 3)), CHECK(none == NULL);
    GIVES(TRANSFORM_SIZE, fft_new(&none, f, 512));
    ext_basis_fft_free(fft), ext_basis_slices_free(bytes), ext_basis_vector_free(v), ext_basis_field_free(f);
}

static void embeddings(void) {
    ext_basis_field *aes = field_named("poly:0x11b"), *big = field_named("poly:128,7,2,1,0");
    ext_basis_embedding *map, *pinned, *none;
    ext_basis_vector *factors, *v;
    ext_basis_slices *small, *large;
    const uint64_t a[2] = {0x57, 0x83}, two = 2, generator[2] = {2, 0};
    const uint8_t bytes[2] = {0x57, 0x83};
    uint64_t images[4], product[2], sum[2], x, y, coordinates[16];
    OK(embedding_new(&map, aes, big));
    OK(embedding_apply(map, images, 2, a, 1)), OK(embedding_apply(map, images + 2, 2, a + 1, 1));
    OK(mul(big, product, images, images + 2, 2));
    OK(embedding_restrict(map, &x, 1, product, 2)), CHECK(x == 0xc1);
    GIVES(OUTSIDE_SUBFIELD, embedding_restrict(map, &x, 1, generator, 2)), CHECK(x == 0);
    OK(embedding_coordinates(map, coordinates, 16, generator, 2)), CHECK(coordinates[0] == 0 && coordinates[1] == 1);
    // An element of the subfield is all its sixteen conjugates.
    OK(embedding_trace(map, &x, 1, images, 2)), CHECK(x == 0);
    OK(embedding_norm(map, &x, 1, images, 2)), OK(frobenius(aes, &y, a, 1, 4)), CHECK(x == y);
    OK(embedding_apply(map, sum, 2, &two, 1)), OK(square(big, sum, sum, 2));
    OK(embedding_with_root(&pinned, aes, big, sum, 2)), OK(embedding_apply(pinned, product, 2, &two, 1));
    SAME(product, sum);

    OK(vector_new(&factors, aes, 2)), OK(vector_load(factors, a, 2)), OK(embedding_apply_vector(map, &v, factors));
    OK(slices_of_bytes(&small, aes, EXT_BASIS_ORDER_NATIVE)), OK(slices_of_words(&large, big));
    OK(embedding_inner_product(map, sum, 2, v, factors));
    OK(embedding_inner_product_slices(map, product, 2, large, images, 32, small, bytes, 2)), SAME(product, sum);
    OK(embedding_mul_vector(map, v, factors)), OK(vector_sum(v, product, 2)), SAME(product, sum);
    x = a[0] ^ a[1];
    OK(square(aes, &x, &x, 1)), OK(embedding_restrict(map, &y, 1, sum, 2)), CHECK(x == y);
    GIVES(NO_EMBEDDING, embedding_new(&none, big, aes)), CHECK(none == NULL);
    GIVES(WRONG_ROOT, embedding_with_root(&none, aes, big, generator, 2));
    ext_basis_embedding_free(map), ext_basis_embedding_free(pinned);
    ext_basis_vector_free(factors), ext_basis_vector_free(v);
    ext_basis_slices_free(small), ext_basis_slices_free(large);
    ext_basis_field_free(aes), ext_basis_field_free(big);
}

static void orders(void) {
    ext_basis_field *aes = field_named("aes"), *large = field_named("poly:64,4,3,1,0/ext:y^3+y+1");
    uint64_t x = 2, y, wide[4], root[3];
    OK(primitive_vartime(aes, &y, 1)), CHECK(y == 3);
    OK(order_vartime(aes, &y, &x, 1)), CHECK(y == 51);
    OK(generator(large, root, 3)), OK(minimal_polynomial_vartime(large, wide, 4, root, 3));
    CHECK(wide[0] == 0xb && wide[3] == 0);
    x = 0;
    GIVES(ZERO_HAS_NO_ORDER, order_vartime(aes, &y, &x, 1));
    GIVES(DEGREE_LIMIT, primitive_vartime(large, root, 3));
    ext_basis_field_free(aes), ext_basis_field_free(large);
}

// The scratch is never initialised, so valgrind would see a result that depends on it.
static void ring(void) {
    enum { R = 523, LEN = 9 };
    const size_t room = ext_basis_cyclic_scratch_words(R);
    uint64_t *scratch = malloc(room * sizeof *scratch), x[LEN], y[LEN + 1];
    const uint64_t one[LEN] = {1}, zero[LEN] = {0}, a[LEN] = {0xb}, excess[LEN] = {[8] = 1 << 11};
    const uint32_t positions[] = {3, 0, 1, R};
    ext_basis_cyclic_factor *factor;
    CHECK(scratch);
    OK(cyclic_mul(R, x, a, a, LEN, scratch, room)), CHECK(x[0] == 0x45 && x[8] == 0);
    OK(cyclic_frobenius(R, y, a, LEN, 1, scratch, room)), SAME(x, y);
    OK(cyclic_frobenius(R, x, x, LEN, R - 2, scratch, room)), SAME(x, a);
    OK(cyclic_rotate(R, x, x, LEN, R - 1, scratch, room)), CHECK(x[0] == 5 && x[8] == 1 << 10);
    OK(cyclic_invert(R, x, a, LEN, scratch, room));
    OK(cyclic_mul_sparse(R, y, x, LEN, positions, 3, scratch, room)), SAME(one, y);
    OK(cyclic_factor_new(&factor, R, a, LEN));
    OK(cyclic_factor_mul(factor, x, x, LEN, scratch, room)), SAME(x, one);
    ext_basis_cyclic_factor_free(factor);

    GIVES(RING_SIZE, cyclic_mul(0, x, a, a, LEN, scratch, room));
    GIVES(RING_SIZE, cyclic_factor_new(&factor, SIZE_MAX, a, LEN)), CHECK(factor == NULL);
    GIVES(RING_FACTORS, cyclic_invert(R - 2, x, a, LEN, scratch, room));
    GIVES(WRONG_LENGTH, cyclic_mul(R, x, a, a, LEN - 1, scratch, room));
    GIVES(SHORT_SCRATCH, cyclic_mul(R, x, a, a, LEN, scratch, room - 1));
    GIVES(EXCESS_BITS, cyclic_mul(R, x, a, excess, LEN, scratch, room));
    GIVES(BAD_POSITION, cyclic_rotate(R, x, a, LEN, R, scratch, room));
    GIVES(BAD_POSITION, cyclic_mul_sparse(R, x, a, LEN, positions, 4, scratch, room));
    GIVES(NULL_POINTER, cyclic_mul(R, x, a, a, LEN, NULL, room));
    GIVES(OVERLAP, cyclic_mul(R, x, a, scratch + 1, LEN, scratch, room));
    GIVES(OVERLAP, cyclic_mul(R, y + 1, y, a, LEN, scratch, room));
    SAME(x, one);
    GIVES(NO_INVERSE, cyclic_invert(R, x, zero, LEN, scratch, room)), SAME(x, zero);
    free(scratch);
}

static void polynomials(void) {
    ext_basis_field *field = field_named("poly:0x13");
    ext_basis_slices *s;
    const size_t room = ext_basis_polynomial_scratch_words(4, 4);
    uint64_t *scratch = malloc(room * sizeof *scratch);
    const uint8_t roots[] = {2, 4}, f[] = {8, 6, 1}, points[] = {0, 1, 2}, values[] = {8, 15, 0}, zero[] = {0, 0, 0};
    const uint8_t left[] = {2, 1}, right[] = {4, 1}, powers[] = {1, 2, 4, 8}, modulus[] = {8, 1, 1};
    uint8_t x[2], y[3], z[5], is_irreducible;
    size_t count;
    CHECK(scratch);
    OK(slices_of_bytes(&s, field, EXT_BASIS_ORDER_NATIVE));
    OK(polynomial_mul(s, y, 3, left, 2, right, 2, scratch, room)), SAME(y, f);
    OK(polynomial_div_rem(s, x, 2, z, 1, f, 3, left, 2, 1, scratch, room)), SAME(x, right), CHECK(!z[0]);
    OK(polynomial_div_rem(s, NULL, 0, z, 1, right, 2, left, 2, 1, scratch, room)), CHECK(z[0] == 6);
    OK(polynomial_derivative(s, x, 2, f, 3)), CHECK(x[0] == 6 && !x[1]);
    OK(polynomial_evaluate(s, y, 3, f, 3, points, 3, scratch, room)), SAME(y, values);
    OK(polynomial_from_roots(s, y, 3, roots, 2, 2, scratch, room)), SAME(y, f);
    OK(polynomial_to_fft_basis(s, y, 3, scratch, room)), CHECK(y[0] == 8 && y[1] == 7 && y[2] == 6);
    OK(polynomial_from_fft_basis(s, y, 3, scratch, room)), SAME(y, f);
    OK(polynomial_shortest_recurrence(s, &count, z, 5, powers, 4, 4, scratch, room)), CHECK(count == 1 && z[1] == 2);
    OK(polynomial_minimal(s, y, 3, points, 2, modulus, 3, 2, scratch, room)), SAME(y, modulus);
    OK(polynomial_gcd_vartime(s, &count, x, 2, f, 3, left, 2, scratch, room)), SAME(x, left), CHECK(count == 2);
    OK(polynomial_roots_vartime(s, &count, x, 2, f, 3, scratch, room)), SAME(x, roots), CHECK(count == 2);
    OK(polynomial_is_irreducible_vartime(s, &is_irreducible, modulus, 3, scratch, room)), CHECK(is_irreducible == 1);
    GIVES(REPEATED_POINT, polynomial_interpolate(s, y, 3, zero, 3, values, 3, 3, scratch, room)), SAME(y, zero);
    GIVES(LEADING_ZERO, polynomial_div_rem(s, NULL, 0, x, 2, f, 3, values, 3, 2, scratch, room));
    GIVES(BAD_MODULUS, polynomial_minimal(s, y, 3, points, 2, values, 3, 2, scratch, room));
    OK(polynomial_interpolate(s, y, 3, points, 3, values, 3, 3, scratch, room));
    GIVES(ZERO_POLYNOMIAL, polynomial_roots_vartime(s, &count, y, 3, zero, 3, scratch, room));
    GIVES(WRONG_LENGTH, polynomial_mul(s, y, 3, f, 3, left, 2, scratch, room));
    GIVES(SHORT_SCRATCH, polynomial_mul(s, y, 3, left, 2, right, 2, scratch, 1));
    GIVES(OVERLAP, polynomial_div_rem(s, y, 2, y + 1, 1, f, 3, left, 2, 1, scratch, room));
    GIVES(OVERLAP, polynomial_derivative(s, y, 3, y, 3));
    GIVES(NULL_POINTER, polynomial_roots_vartime(s, NULL, y, 3, f, 3, scratch, room));
    SAME(y, f);
    free(scratch), ext_basis_slices_free(s), ext_basis_field_free(field);
}

static void matrices(void) {
    ext_basis_field *aes = field_named("aes");
    ext_basis_slices *s;
    const size_t room = ext_basis_matrix_scratch_words(8, 2, 2);
    uint64_t *scratch = malloc(room * sizeof *scratch), determinant;
    const uint8_t a[] = {0, 2, 3, 1}, b[] = {4, 7}, singular[] = {1, 2, 2, 4}, identity[] = {1, 0, 0, 1};
    uint8_t x[2], y[4], z[4];
    size_t rank;
    CHECK(scratch);
    OK(slices_of_bytes(&s, aes, EXT_BASIS_ORDER_NATIVE));
    OK(matrix_solve(s, x, a, 4, b, 2, 2, 1, scratch, room)), CHECK(x[0] == 3 && x[1] == 2);
    OK(matrix_invert(s, y, a, 4, 2, scratch, room));
    OK(matrix_mul(s, z, 4, a, 4, y, 4, 2, 2, 2, scratch, room)), SAME(z, identity);
    OK(matrix_transpose(s, y, a, 4, 2, 2)), CHECK(y[1] == 3 && y[2] == 2);
    OK(matrix_determinant(s, &determinant, 1, a, 4, 2, scratch, room)), CHECK(determinant == 6);
    OK(matrix_rank(s, &rank, singular, 4, 2, 2, scratch, room)), CHECK(rank == 1);
    GIVES(SINGULAR, matrix_solve(s, x, singular, 4, b, 2, 2, 1, scratch, room)), CHECK(!x[0] && !x[1]);
    GIVES(WRONG_LENGTH, matrix_invert(s, z, a, 4, 3, scratch, room));
    GIVES(SHORT_SCRATCH, matrix_invert(s, z, a, 4, 2, scratch, room - 1));
    GIVES(OVERLAP, matrix_invert(s, z, z, 4, 2, scratch, room));
    GIVES(OVERLAP, matrix_invert(s, z, scratch, 4, 2, scratch, room));
    GIVES(NULL_POINTER, matrix_rank(s, NULL, a, 4, 2, 2, scratch, room));
    SAME(z, identity);
    free(scratch), ext_basis_slices_free(s), ext_basis_field_free(aes);
}

static void refusals(void) {
    ext_basis_field *f;
    ext_basis_vector *v;
    char reason[200];
    GIVES(BAD_NAME, field_new(&f, "gnb:163:2", reason, sizeof reason));
    CHECK(f == NULL && strstr(reason, "gnb:163:4"));
    GIVES(BAD_NAME, field_new(&f, "gnb:\xff", reason, 4)), CHECK(strlen(reason) <= 3);
    GIVES(NULL_POINTER, field_new(&f, NULL, reason, sizeof reason)), CHECK(strstr(reason, "null"));
    GIVES(NULL_POINTER, field_new(NULL, "gnb:2:1", NULL, 0));
    GIVES(NULL_POINTER, field_new(&f, "gnb:2:1", NULL, 1)), CHECK(f == NULL);
    CHECK(!ext_basis_field_name(NULL) && !ext_basis_field_degree(NULL));
    OK(field_new(&f, "gnb:2:1", reason, sizeof reason)), CHECK(reason[0] == 0);
    GIVES(OUT_OF_MEMORY, vector_new(&v, f, SIZE_MAX)), CHECK(v == NULL);
    ext_basis_field_free(f), ext_basis_field_free(NULL);
    GIVES(UNKNOWN_BACKEND, backend_force("abacus"));
    GIVES(NULL_POINTER, backend_force(NULL));
    CHECK(ext_basis_backend_force("neon") == EXT_BASIS_UNUSABLE_BACKEND ||
          ext_basis_backend_force("avx2") == EXT_BASIS_UNUSABLE_BACKEND);
    for (ext_basis_status status = 0; status <= EXT_BASIS_ZERO_POLYNOMIAL; status++)
        CHECK(strcmp(ext_basis_status_message(status), ext_basis_status_message(-1)) != 0);
}

int main(void) {
    const char *backend;
    CHECK(strcmp(ext_basis_backend_active(), ext_basis_backend_variant(0)) == 0);
    for (size_t i = 0; (backend = ext_basis_backend_variant(i)); i++) {
        OK(backend_force(backend)), CHECK(strcmp(ext_basis_backend_active(), backend) == 0);
        elements(), arrays(), vectors(), encodings(), isomorphisms();
        slices(), integers_and_nibbles(), transforms(), embeddings(), ring(), matrices(), polynomials();
    }
    orders(), refusals();
    return 0;
}
