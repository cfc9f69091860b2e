//! A list of integers of one width, in two's complement, in one piece of memory. Sums allocate nothing.

use num_traits::Signed;

use crate::{Integer, Sign};

#[derive(Clone)]
pub(crate) struct Words {
    /// The 64-bit digits of each number in turn, from the lowest up.
    digits: Vec<u64>,
    width: usize,
}

/// All ones for a negative number, and zero for any other.
fn filling_of(number: &[u64]) -> u64 {
    (number[number.len() - 1] as i64 >> 63) as u64
}

impl Words {
    /// These numbers, with room for each to grow by so many bits.
    pub(crate) fn new(numbers: &[Integer], room: u64) -> Self {
        let height = numbers.iter().map(Integer::bits).max().unwrap_or(0);
        let width = (height + room + 1).div_ceil(64) as usize;

        let mut digits = Vec::with_capacity(width * numbers.len());
        for number in numbers {
            // The digits of −n are those of n − 1, inverted.
            let end = digits.len() + width;
            if number.is_negative() {
                let predecessor = number.magnitude() - 1u32;
                digits.extend(predecessor.iter_u64_digits().map(|digit| !digit));
                digits.resize(end, u64::MAX);
            } else {
                digits.extend(number.iter_u64_digits());
                digits.resize(end, 0);
            }
        }
        Self { digits, width }
    }

    pub(crate) fn len(&self) -> usize {
        self.digits.len() / self.width
    }

    /// The digits of each number.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    fn number(&self, index: usize) -> &[u64] {
        &self.digits[index * self.width..][..self.width]
    }

    fn number_mut(&mut self, index: usize) -> &mut [u64] {
        &mut self.digits[index * self.width..][..self.width]
    }

    /// The bits that differ from the sign. With `b > 0` of them, a number's size is from `2^(b − 1)` to `2^b`.
    pub(crate) fn bits(&self, index: usize) -> u64 {
        let number = self.number(index);
        let filling = filling_of(number);
        let Some(top) = number.iter().rposition(|&digit| digit != filling) else {
            return 0;
        };
        64 * (top as u64 + 1) - u64::from((number[top] ^ filling).leading_zeros())
    }

    /// The sign of a number that is not zero.
    pub(crate) fn sign(&self, index: usize) -> Sign {
        match filling_of(self.number(index)) {
            0 => Sign::Positive,
            _ => Sign::Negative,
        }
    }

    /// Takes a number from a list of the same width.
    pub(crate) fn copy_from(&mut self, index: usize, other: &Self, from: usize) {
        self.number_mut(index).copy_from_slice(other.number(from));
    }

    /// Adds to each of the first `count` numbers the one that followed it. There must be room for that.
    pub(crate) fn add_successors(&mut self, count: usize) {
        let mut numbers = self.digits.chunks_exact_mut(self.width).take(count + 1);
        let Some(mut number) = numbers.next() else {
            return;
        };

        for successor in numbers {
            let mut carry = 0;
            for (digit, &other) in number.iter_mut().zip(successor.iter()) {
                let sum = u128::from(*digit) + u128::from(other) + carry;
                *digit = sum as u64;
                carry = sum >> 64;
            }
            number = successor;
        }
    }

    /// Halves a number so many times, rounding down.
    pub(crate) fn halve(&mut self, index: usize, times: usize) {
        let number = self.number_mut(index);
        let filling = filling_of(number);

        for place in 0..number.len() {
            let digit_at = |place: usize| u128::from(*number.get(place).unwrap_or(&filling));
            let from = place + times / 64;
            number[place] = ((digit_at(from + 1) << 64 | digit_at(from)) >> (times % 64)) as u64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(words: &Words, index: usize) -> Integer {
        let bytes = words.number(index).iter().flat_map(|d| d.to_le_bytes());
        Integer::from_signed_bytes_le(&bytes.collect::<Vec<_>>())
    }

    #[test]
    fn sums_halves_and_sizes_agree_with_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut random = || (Integer::from(rng.i64(-3..4)) << rng.u32(..200)) + rng.i64(-1..2);
            let numbers = [random(), random(), random()];
            let times = rng.usize(..260);

            let mut words = Words::new(&numbers, 1);
            words.add_successors(2);
            words.halve(1, times);

            let expected = [
                &numbers[0] + &numbers[1],
                (&numbers[1] + &numbers[2]) >> times,
                numbers[2].clone(),
            ];
            for (index, expected) in expected.iter().enumerate() {
                assert_eq!(value(&words, index), *expected);
                assert!(expected.abs() <= Integer::from(1) << words.bits(index));
                if words.bits(index) > 0 {
                    assert!(expected.bits() >= words.bits(index));
                    assert_eq!(words.sign(index), Sign::of(expected));
                }
            }
        }
    }
}
