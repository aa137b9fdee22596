//! What `field!` takes around its name.
#![forbid(warnings)]

use ext_basis::field;

field!(
    #[cfg(test)]
    /** A doc comment stays. */
    Either = "poly:2,1,0"
);
field!(
    #[cfg(not(test))]
    Either = "no field"
);
field!(
    #[cfg_attr(test, cfg(false))]
    Either = "gnb:3:2"
);
field!(
    #[cfg_attr(test, doc(hidden), cfg(true))]
    Continued = "gnb:2:1\
    /as\x2fkummer"
);
field!(Raw = r##"gnb:2:1"##);

#[test]
fn conditions_and_every_kind_of_string() {
    field!(
        #[cfg(test)]
        Local = "gnb:1"
    );
    field!(
        #[cfg(not(test))]
        Local = "gnb:2"
    );
    assert_eq!(
        [Either::NAME, Continued::NAME, Raw::NAME, Local::NAME],
        ["poly:2,1,0", "gnb:2:1/as/kummer", "gnb:2:1", "gnb:1:1"]
    );
}
