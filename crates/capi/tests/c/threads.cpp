// The header from C++, with two fields of one degree shared between threads.
#include <ext_basis.h>

#include <cstdlib>
#include <iostream>
#include <memory>
#include <thread>
#include <vector>

using Field = std::unique_ptr<ext_basis_field, decltype(&ext_basis_field_free)>;

static void check(ext_basis_status status) {
    if (status == EXT_BASIS_OK) return;
    std::cerr << ext_basis_status_message(status) << '\n';
    std::exit(1);
}

static Field field_named(const char *name) {
    ext_basis_field *field;
    check(ext_basis_field_new(&field, name, nullptr, 0));
    return Field(field, ext_basis_field_free);
}

static void multiply(const ext_basis_field *field, size_t count, uint64_t expected) {
    std::vector<uint64_t> a(count, 0xff), b(count, 0x02);
    check(ext_basis_mul(field, a.data(), a.data(), b.data(), a.size()));
    if (a == std::vector<uint64_t>(count, expected)) return;
    std::cerr << "wrong product in " << ext_basis_field_name(field) << '\n';
    std::exit(1);
}

int main() {
    const Field aes = field_named("poly:0x11b"), other = field_named("poly:0x11d");
    std::vector<std::thread> threads;
    for (size_t count : {1, 63, 513}) {
        threads.emplace_back(multiply, aes.get(), count, 0xe5);
        threads.emplace_back(multiply, other.get(), count, 0xe3);
    }
    for (auto &thread : threads) thread.join();
}
