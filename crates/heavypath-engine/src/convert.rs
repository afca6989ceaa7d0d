//! Between exact numbers and those that a program holds.

use crate::{Error, ErrorKind, Number, Result};
use heavypath_io::{Monitor, NumberError, Numbers, Rounding, Scale, Units};

/// Returns the float nearest to `number`, so that a weight comes back as the float that its text
/// stands for. It takes some nanoseconds more than [`Number::to_f64`] where that could differ.
#[inline]
pub fn nearest_float(number: Number) -> f64 {
    const EXACT: u128 = 1 << 53;
    match number.scale {
        Scale::Decimal(places @ 1..) if places > 22 || number.units.unsigned_abs() > EXACT => {
            divide(number.units, places)
        }
        _ => number.to_f64(),
    }
}

fn divide(units: i128, places: u16) -> f64 {
    let split = |whole: i128| {
        let high = whole as f64;
        (high, (whole - high as i128) as f64)
    };
    if let Some(power) = 10i128.checked_pow(places.into()) {
        let ((high, low), (one, one_low)) = (split(units), split(power));
        let quotient = high / one;
        let step = ((-quotient).mul_add(one, high) + low - quotient * one_low) / one;
        // The step is right to far more than nine digits, so only a near tie is in doubt.
        let (less, more) = (quotient + step * (1.0 - 1e-9), quotient + step * (1.0 + 1e-9));
        if less == more {
            return less;
        }
    }
    format!("{units}e-{places}").parse().unwrap_or(f64::NAN)
}

/// Brings numbers of any scales to one decimal scale; a float becomes the shortest decimal that
/// stands for it. If their sum passes 37 digits there, the finest are rounded, with a notice.
///
/// # Errors
/// If the whole part of their sum does not fit.
pub fn at_one_scale(numbers: &[Number], monitor: &Monitor) -> Result<Numbers> {
    let too_large = || {
        Error::new(ErrorKind::Overflow, format!("the sum of the numbers {}", NumberError::TooLarge))
    };
    let decimals = numbers.iter().map(|number| number.in_radix_of(Scale::WHOLE));
    let decimals: Vec<_> = decimals.collect::<Result<_, _>>().map_err(|_| too_large())?;
    let places = decimals.iter().map(|number| number.scale.places()).max().unwrap_or(0);
    let total = decimals.iter().map(|number| number.to_f64().abs()).sum();
    let scale = Scale::WHOLE.with_places(places).fitting(total, Numbers::ROOM);
    let scale = scale.ok_or_else(too_large)?;
    if scale.places() < places {
        monitor.notice(
            "the numbers do not fit in 37 digits at one scale, so the finest decimals were rounded",
        );
    }
    let units = decimals.iter().map(|number| Some(number.units_at(scale, Rounding::Nearest)?.0));
    Ok(Numbers { units: Units::Wide(units.collect::<Option<_>>().ok_or_else(too_large)?), scale })
}
