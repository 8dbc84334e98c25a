//! Floating-point numbers as Java prints them.

pub fn format_double(value: f64) -> String {
    if is_plain(value) {
        return ryu::Buffer::new().format_finite(value).to_owned();
    }
    let shortest = if value.abs() < 1e-322 { format!("{value:.1e}") } else { format!("{value:e}") };
    scientific(value, f64::MANTISSA_DIGITS, shortest)
}

pub fn format_float(value: f32) -> String {
    if is_plain(value.into()) {
        return ryu::Buffer::new().format_finite(value).to_owned();
    }
    let shortest = if value.abs() < 1e-43 { format!("{value:.1e}") } else { format!("{value:e}") };
    scientific(value.into(), f32::MANTISSA_DIGITS, shortest)
}

fn is_plain(value: f64) -> bool {
    value == 0.0 || (1e-3..1e7).contains(&value.abs())
}

fn scientific(value: f64, mantissa_bits: u32, shortest: String) -> String {
    if !value.is_finite() {
        return shortest.replace("inf", "Infinity");
    }
    let text =
        whole_digits(value, mantissa_bits).or_else(|| power_of_two(value, mantissa_bits)).unwrap_or(shortest);
    text.replace('e', if text.contains('.') { "E" } else { ".0E" })
}

/// Java 17 prints a whole number below 2^63 with every digit that its spacing leaves significant,
/// which can be more than the fewest that identify it.
fn whole_digits(value: f64, mantissa_bits: u32) -> Option<String> {
    if value.fract() != 0.0 || value.abs() >= i64::MAX as f64 {
        return None;
    }
    let whole = value.abs() as u64;
    let unit = 10_u64.pow((1_u64 << whole.checked_ilog2()?.saturating_sub(mantissa_bits + 1)).ilog10());
    Some(format!("{}{:e}", if value < 0.0 { "-" } else { "" }, (whole + unit / 2) / unit * unit))
}

/// Below a power of two the numbers are twice as close, and Java 17 keeps to that distance on both sides.
fn power_of_two(value: f64, mantissa_bits: u32) -> Option<String> {
    let least =
        if mantissa_bits == f32::MANTISSA_DIGITS { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    if value.to_bits() << 12 != 0 || value.abs() < least {
        return None;
    }
    let digits = |text: &str| text.split('e').next()?.replace(['-', '.'], "").parse::<u128>().ok();
    let exact = digits(&format!("{value:.30e}"))?;
    (1..20).find_map(|places| {
        let text = format!("{value:.places$e}");
        let error = (digits(&text)? * 10_u128.pow(30 - places as u32)).abs_diff(exact);
        (error < exact >> (mantissa_bits + 1)).then_some(text)
    })
}
