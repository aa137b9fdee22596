//! A finished library with no allocator, which would not link if anything in it needed `alloc` or `std`.
#![no_std]

ext_basis::field!(Aes = "aes");

#[unsafe(no_mangle)]
pub extern "C" fn invert(byte: u8) -> u8 {
    Aes::from(byte).invert_or_zero().into()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
