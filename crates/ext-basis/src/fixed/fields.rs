//! Ready-made types: the paper's showcase towers, and the fields of FIPS 186.
//!
//! Each is one use of [`field!`](crate::field), which declares any other field just as well.

macro_rules! fields {
    ($($(#[$doc:meta])* $name:ident = $field:literal;)*) => {$(
        crate::field!($(#[$doc])* #[doc = ""] #[doc = concat!("`", $field, "`")] pub $name = $field);
    )*};
}

fields! {
    /// GF(2⁶) by a Kummer step: sparser than any normal basis of that degree.
    Kummer6 = "gnb:2:1/kummer";
    /// GF(2¹²) by an Artin-Schreier step.
    ArtinSchreier12 = "gnb:6:2/as";
    /// GF(2¹⁸) by a Kummer step.
    Kummer18 = "gnb:6:2/kummer";
    /// GF(2²⁴) by a Witt step.
    Witt24 = "gnb:6:2/witt";
    /// GF(2³⁶) by a Kummer step over an Artin-Schreier one.
    KummerArtinSchreier36 = "gnb:6:2/as/kummer";
    /// GF(2⁴²) by a Kummer step.
    Kummer42 = "gnb:14:2/kummer";
    /// GF(2⁴⁸) by a Kummer step.
    Kummer48 = "normal:16/kummer";
    /// GF(2⁷⁸) by a Kummer step.
    Kummer78 = "gnb:26:2/kummer";
    /// GF(2¹³¹) in its optimal normal basis.
    Normal131 = "gnb:131:2";
    /// The field of K-163 and B-163, in its normal basis.
    Normal163 = "gnb:163:4";
    /// The field of K-233 and B-233, in its normal basis.
    Normal233 = "gnb:233:2";
    /// The field of K-283 and B-283, in its normal basis.
    Normal283 = "gnb:283:6";
    /// The field of K-409 and B-409, in its normal basis.
    Normal409 = "gnb:409:4";
    /// The field of K-571 and B-571, in its normal basis.
    Normal571 = "gnb:571:10";
    /// The field of K-163 and B-163, in its polynomial basis.
    Poly163 = "poly:163,7,6,3,0";
    /// The field of K-233 and B-233, in its polynomial basis.
    Poly233 = "poly:233,74,0";
    /// The field of K-283 and B-283, in its polynomial basis.
    Poly283 = "poly:283,12,7,5,0";
    /// The field of K-409 and B-409, in its polynomial basis.
    Poly409 = "poly:409,87,0";
    /// The field of K-571 and B-571, in its polynomial basis.
    Poly571 = "poly:571,10,5,2,0";
}
