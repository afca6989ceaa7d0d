//! A column of exact numbers at one scale.

use crate::{Error, ErrorKind, Monitor, Number, NumberError, Result, Rounding, Scale};

/// Counts of units, in the narrowest type that holds them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Units {
    /// 64 bits each.
    Narrow(Vec<i64>),
    /// 128 bits each.
    Wide(Vec<i128>),
}

/// Exact numbers that share a scale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbers {
    /// The count of units of each number.
    pub units: Units,
    /// The size of a unit.
    pub scale: Scale,
}

impl Units {
    fn len(&self) -> usize {
        match self {
            Self::Narrow(units) => units.len(),
            Self::Wide(units) => units.len(),
        }
    }

    #[inline]
    fn get(&self, index: usize) -> i128 {
        match self {
            Self::Narrow(units) => units[index].into(),
            Self::Wide(units) => units[index],
        }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: i128) {
        match (&mut *self, i64::try_from(value)) {
            (Self::Narrow(units), Ok(value)) => units[index] = value,
            (Self::Wide(units), _) => units[index] = value,
            (Self::Narrow(_), Err(_)) => self.widen_and_set(index, value),
        }
    }

    #[cold]
    fn widen_and_set(&mut self, index: usize, value: i128) {
        let mut wide: Vec<i128> = (0..self.len()).map(|index| self.get(index)).collect();
        wide[index] = value;
        *self = Self::Wide(wide);
    }

    #[inline]
    fn push_zero(&mut self) {
        match self {
            Self::Narrow(units) => units.push(0),
            Self::Wide(units) => units.push(0),
        }
    }
}

impl Numbers {
    /// The most units that the sizes of a column's numbers add up to when a scale is chosen for
    /// them. Every sum of 37 digits is within it, and several such sums fit in 128 bits.
    pub const ROOM: f64 = 2e37;

    /// Returns the integers.
    pub fn from_integers(values: Vec<i64>) -> Self {
        Self { units: Units::Narrow(values), scale: Scale::WHOLE }
    }

    /// Returns the floats at a binary scale: exactly if their sums fit in 123 bits, else with the
    /// finest bits rounded and a notice.
    ///
    /// # Errors
    /// If one is NaN or infinite, or their sum is.
    pub fn from_floats(values: &[f64], monitor: &Monitor) -> Result<Self> {
        let (mut places, mut total) = (i32::MIN, 0.0);
        for (index, &value) in values.iter().enumerate() {
            let number = Number::from_f64(value).map_err(|fault| {
                fault.about(&format!("at index {index}, the value"), &value.to_string())
            })?;
            if value != 0.0 {
                places = places.max(number.scale.places());
            }
            total += value.abs();
        }
        let scale = Scale::Binary(0).with_places(places.max(0)).fitting(total, Self::ROOM);
        let scale = scale.ok_or_else(|| too_large("values"))?;
        let factor = scale.units_in_one();
        let scaled = values.iter().map(|value| value * factor);
        let units = if scale.places() < places {
            monitor.notice("the values span more than 123 bits, so the finest were rounded");
            Units::Wide(scaled.map(|value| value.round() as i128).collect())
        } else if values.iter().all(|value| value.abs() * factor < 9e18) {
            Units::Narrow(scaled.map(|value| value as i64).collect())
        } else {
            Units::Wide(scaled.map(|value| value as i128).collect())
        };
        Ok(Self { units, scale })
    }

    /// Brings numbers of any scales to one decimal scale; a float becomes the shortest decimal that
    /// stands for it. If their sum passes 37 digits there, the finest are rounded, with a notice.
    ///
    /// # Errors
    /// If the whole part of their sum does not fit.
    pub fn from_numbers(numbers: &[Number], monitor: &Monitor) -> Result<Self> {
        let too_large = || too_large("numbers");
        let decimals = numbers.iter().map(|number| number.in_radix_of(Scale::WHOLE));
        let decimals: Vec<_> = decimals.collect::<Result<_, _>>().map_err(|_| too_large())?;
        let places = decimals.iter().map(|number| number.scale.places()).max().unwrap_or(0);
        let total = decimals.iter().map(|number| number.to_f64().abs()).sum();
        let scale = Scale::WHOLE.with_places(places).fitting(total, Self::ROOM);
        let scale = scale.ok_or_else(too_large)?;
        if scale.places() < places {
            monitor.notice(
            "the numbers do not fit in 37 digits at one scale, so the finest decimals were rounded",
        );
        }
        let units =
            decimals.iter().map(|number| Some(number.units_at(scale, Rounding::Nearest)?.0));
        Ok(Self { units: Units::Wide(units.collect::<Option<_>>().ok_or_else(too_large)?), scale })
    }

    /// Returns how many numbers there are.
    pub fn len(&self) -> usize {
        self.units.len()
    }

    /// Returns whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns one number.
    ///
    /// # Panics
    /// If `index` is out of range.
    #[inline]
    pub fn get(&self, index: usize) -> Number {
        Number { units: self.units.get(index), scale: self.scale }
    }

    /// Returns the numbers at `indices`, with zero for an index that is out of range.
    #[must_use]
    pub fn select(&self, indices: &[u32]) -> Self {
        fn pick<T: Copy + Default>(units: &[T], indices: &[u32]) -> Vec<T> {
            indices.iter().map(|&i| units.get(i as usize).copied().unwrap_or_default()).collect()
        }
        let units = match &self.units {
            Units::Narrow(units) => Units::Narrow(pick(units, indices)),
            Units::Wide(units) => Units::Wide(pick(units, indices)),
        };
        Self { units, scale: self.scale }
    }

    pub(crate) fn swap(&mut self, a: usize, b: usize) {
        match &mut self.units {
            Units::Narrow(units) => units.swap(a, b),
            Units::Wide(units) => units.swap(a, b),
        }
    }
}

fn too_large(what: &str) -> Error {
    Error::new(ErrorKind::Overflow, format!("the sum of the {what} {}", NumberError::TooLarge))
}

/// Decimals as a file gives them: each at a scale of its own, and some perhaps missing.
#[derive(Debug)]
pub(crate) struct Readings {
    units: Units,
    places: Vec<u16>,
    /// Whether reading one of them dropped digits.
    pub rounded: bool,
}

const MISSING: u16 = u16::MAX;

impl Default for Readings {
    fn default() -> Self {
        Self::missing(0)
    }
}

impl Readings {
    pub fn missing(count: usize) -> Self {
        Self { units: Units::Narrow(vec![0; count]), places: vec![MISSING; count], rounded: false }
    }

    #[inline]
    pub fn push(&mut self, number: Option<Number>) {
        self.units.push_zero();
        self.places.push(MISSING);
        if let Some(number) = number {
            self.set(self.places.len() - 1, number);
        }
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, number: Number) {
        self.units.set(index, number.units);
        self.places[index] = number.scale.places() as u16;
    }

    /// Like [`set`](Self::set), for a number that is known to be short.
    #[inline(always)]
    pub fn set_short(&mut self, index: usize, units: i64, places: u16) {
        self.units.set(index, units.into());
        self.places[index] = places;
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Drops readings from the end, or adds missing ones.
    pub fn resize(&mut self, len: usize) {
        self.places.resize(len, MISSING);
        match &mut self.units {
            Units::Narrow(units) => units.resize(len, 0),
            Units::Wide(units) => units.resize(len, 0),
        }
    }

    pub fn unset(&mut self, index: usize) {
        self.units.set(index, 0);
        self.places[index] = MISSING;
    }

    pub fn get(&self, index: usize) -> Option<Number> {
        let places = *self.places.get(index).filter(|&&places| places != MISSING)?;
        Some(Number { units: self.units.get(index), scale: Scale::Decimal(places) })
    }

    /// Returns how many are given.
    pub fn given(&self) -> usize {
        self.places.iter().filter(|&&places| places != MISSING).count()
    }

    /// Returns those at `indices`; an index out of range gives a missing one.
    pub fn select(&self, indices: &[u32]) -> Self {
        let mut selected = Self::missing(indices.len());
        selected.rounded = self.rounded;
        for (place, &index) in indices.iter().enumerate() {
            if let Some(number) = self.get(index as usize) {
                selected.set(place, number);
            }
        }
        selected
    }

    /// Brings all to the finest scale among them if each then fits in 64 bits, as in most files.
    fn finish_narrow(&mut self) -> Option<Scale> {
        let Units::Narrow(units) = &mut self.units else { return None };
        // A missing one is 0, and wraps round to count as having no places.
        let finest =
            self.places.iter().map(|places| places.wrapping_add(1)).max()?.saturating_sub(1);
        let factors: Vec<i64> = (0..=finest)
            .map(|places| 10i64.checked_pow((finest - places).into()))
            .collect::<Option<_>>()?;
        let factor = |places: u16| factors.get(usize::from(places)).copied().unwrap_or(0);
        units
            .iter()
            .zip(&self.places)
            .try_for_each(|(unit, &places)| unit.checked_mul(factor(places)).map(drop))?;
        units.iter_mut().zip(&self.places).for_each(|(unit, &places)| *unit *= factor(places));
        Some(Scale::Decimal(finest))
    }

    /// Brings all to one scale, with zero for the missing. With `summed`, the scale leaves room
    /// for their sum.
    pub fn finish(
        mut self,
        summed: bool,
        what: &str,
        file: &str,
        monitor: &Monitor,
    ) -> Result<Numbers> {
        if !self.rounded
            && let Some(scale) = self.finish_narrow()
        {
            return Ok(Numbers { units: self.units, scale });
        }
        let Self { mut units, places, mut rounded } = self;
        let given = || places.iter().enumerate().filter(|&(_, &places)| places != MISSING);
        let finest = given().map(|(_, &places)| places).max().unwrap_or(0);
        let join = |a: f64, b: f64| if summed { a + b } else { a.max(b) };
        let mut sizes = vec![0.0; usize::from(finest) + 1];
        for (index, &places) in given() {
            let size = match &units {
                Units::Narrow(units) => units[index] as f64,
                Units::Wide(units) => units[index] as f64,
            };
            sizes[usize::from(places)] = join(sizes[usize::from(places)], size.abs());
        }
        let sizes = sizes.iter().zip(0..).map(|(size, p)| size / Scale::Decimal(p).units_in_one());
        let scale = Scale::Decimal(finest).fitting(sizes.fold(0.0, join), Numbers::ROOM);
        let scale = scale.ok_or_else(|| too_large(what).in_file(file))?;
        for (index, &places) in given().filter(|&(_, &places)| Scale::Decimal(places) != scale) {
            let number = Number { units: units.get(index), scale: Scale::Decimal(places) };
            let scaled = number.units_at(scale, Rounding::Nearest);
            let (scaled, exact) = scaled.ok_or_else(|| too_large(what).in_file(file))?;
            rounded |= !exact;
            units.set(index, scaled);
        }
        if rounded {
            monitor.notice(format!(
                "{file}: the {what} do not fit in 37 digits at one scale, so the finest decimals \
                 were rounded"
            ));
        }
        Ok(Numbers { units, scale })
    }
}
