use crate::model::PopFlags;

type IsOffered = fn(PopFlags) -> bool;

/// The services by name, in bit order.
pub(in crate::cli) const SERVICES: [(&str, IsOffered); 6] = [
    ("sign-on", PopFlags::supports_sign_on),
    ("sign-up", PopFlags::supports_sign_up),
    ("modem", PopFlags::supports_modem),
    ("isdn", PopFlags::supports_isdn),
    ("multicast", PopFlags::supports_multicast),
    ("surcharge", PopFlags::has_surcharge),
];

/// A text for each of the 256 values of the flag, made once.
pub(in crate::cli) struct ServiceTexts(Vec<String>);

impl ServiceTexts {
    /// `render` gets the flag and the names of its services.
    pub(in crate::cli) fn new(render: impl Fn(u8, &[&str]) -> String) -> Self {
        let text = |bits| {
            let offered = SERVICES
                .iter()
                .filter(|(_, is_offered)| is_offered(PopFlags::from_bits_retain(bits)));
            render(bits, &offered.map(|&(name, _)| name).collect::<Vec<_>>())
        };
        Self((0..=u8::MAX).map(text).collect())
    }

    #[inline]
    pub(in crate::cli) fn get(&self, flags: PopFlags) -> &str {
        &self.0[usize::from(flags.bits())]
    }
}
