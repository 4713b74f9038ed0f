use crc_catalog::*;
use hdl::logic::Crc;
use hdl::width::Dyn;
use num_bigint::BigUint;

use super::rig::{Trial, any, bits, constant, number};

/// A CRC by its definition, one bit at a time.
struct Model {
    width: usize,
    polynomial: BigUint,
    init: BigUint,
    reflect_in: bool,
    reflect_out: bool,
    xor_out: BigUint,
}

impl Model {
    fn hardware(&self) -> Crc<Dyn> {
        let crc = Crc::new(constant(&self.polynomial, self.width)).init(&self.init).xor_out(&self.xor_out);
        crc.reflect_in(self.reflect_in).reflect_out(self.reflect_out)
    }

    fn absorb(&self, mut state: BigUint, mut word: Vec<bool>) -> BigUint {
        if !self.reflect_in {
            word.reverse();
        }
        for bit in word {
            state = state << 1 ^ BigUint::from(bit) << self.width;
            if state.bit(self.width as u64) {
                state ^= &self.polynomial | BigUint::from(1u8) << self.width;
            }
        }
        state
    }

    fn result(&self, state: &BigUint) -> BigUint {
        &self.xor_out ^ if self.reflect_out { number(bits(state, self.width).into_iter().rev()) } else { state.clone() }
    }

    /// Bit 0 of `b` enables, and bit 1 restarts.
    fn trial(&self, word_width: usize) -> Trial {
        let crc = self.hardware();
        Trial::new([word_width, 2, self.width], move |a, b| crc.accumulate(a, b[0], b[1]))
    }
}

fn entry<W: Width + Into<BigUint>>(it: Algorithm<W>) -> (Model, BigUint) {
    let (polynomial, init, xor_out) = (it.poly.into(), it.init.into(), it.xorout.into());
    let model =
        Model { width: it.width.into(), polynomial, init, reflect_in: it.refin, reflect_out: it.refout, xor_out };
    (model, it.check.into())
}

macro_rules! entries {
    ($($name:ident)*) => { [$(entry($name)),*] };
}

#[test]
fn the_catalogue_gives_its_check_values() {
    let catalogue = entries! {
        CRC_3_GSM CRC_3_ROHC CRC_4_G_704 CRC_4_INTERLAKEN CRC_5_EPC_C1G2 CRC_5_G_704 CRC_5_USB CRC_6_CDMA2000_A
        CRC_6_CDMA2000_B CRC_6_DARC CRC_6_G_704 CRC_6_GSM CRC_7_MMC CRC_7_ROHC CRC_7_UMTS CRC_8_AUTOSAR CRC_8_BLUETOOTH
        CRC_8_CDMA2000 CRC_8_DARC CRC_8_DVB_S2 CRC_8_GSM_A CRC_8_GSM_B CRC_8_HITAG CRC_8_I_432_1 CRC_8_I_CODE CRC_8_LTE
        CRC_8_MAXIM_DOW CRC_8_MIFARE_MAD CRC_8_NRSC_5 CRC_8_OPENSAFETY CRC_8_ROHC CRC_8_SAE_J1850 CRC_8_SMBUS
        CRC_8_TECH_3250 CRC_8_WCDMA CRC_10_ATM CRC_10_CDMA2000 CRC_10_GSM CRC_11_FLEXRAY CRC_11_UMTS CRC_12_CDMA2000
        CRC_12_DECT CRC_12_GSM CRC_12_UMTS CRC_13_BBC CRC_14_DARC CRC_14_GSM CRC_15_CAN CRC_15_MPT1327 CRC_16_ARC
        CRC_16_CDMA2000 CRC_16_CMS CRC_16_DDS_110 CRC_16_DECT_R CRC_16_DECT_X CRC_16_DNP CRC_16_EN_13757 CRC_16_GENIBUS
        CRC_16_GSM CRC_16_IBM_3740 CRC_16_IBM_SDLC CRC_16_ISO_IEC_14443_3_A CRC_16_KERMIT CRC_16_LJ1200 CRC_16_M17
        CRC_16_MAXIM_DOW CRC_16_MCRF4XX CRC_16_MODBUS CRC_16_NRSC_5 CRC_16_OPENSAFETY_A CRC_16_OPENSAFETY_B
        CRC_16_PROFIBUS CRC_16_RIELLO CRC_16_SPI_FUJITSU CRC_16_T10_DIF CRC_16_TELEDISK CRC_16_TMS37157 CRC_16_UMTS
        CRC_16_USB CRC_16_XMODEM CRC_17_CAN_FD CRC_21_CAN_FD CRC_24_BLE CRC_24_FLEXRAY_A CRC_24_FLEXRAY_B
        CRC_24_INTERLAKEN CRC_24_LTE_A CRC_24_LTE_B CRC_24_OPENPGP CRC_24_OS_9 CRC_30_CDMA CRC_31_PHILIPS CRC_32_AIXM
        CRC_32_AUTOSAR CRC_32_BASE91_D CRC_32_BZIP2 CRC_32_CD_ROM_EDC CRC_32_CKSUM CRC_32_ISCSI CRC_32_ISO_HDLC
        CRC_32_JAMCRC CRC_32_MEF CRC_32_MPEG_2 CRC_32_XFER CRC_40_GSM CRC_64_ECMA_182 CRC_64_GO_ISO CRC_64_MS
        CRC_64_NVME CRC_64_REDIS CRC_64_WE CRC_64_XZ CRC_82_DARC
    };
    for (model, check) in catalogue {
        let word =
            |bytes: &[u8]| (if model.reflect_in { BigUint::from_bytes_le } else { BigUint::from_bytes_be })(bytes);
        let whole = model.hardware().checksum(constant(&word(b"123456789"), 72));
        assert_eq!(whole.to_bigint().magnitude(), &check);

        let (mut trial, mut state) = (model.trial(24), model.init.clone());
        for bytes in b"123456789".chunks(3) {
            trial.cycle(word(bytes), 1u8, model.result(&state));
            state = model.absorb(state, bits(&word(bytes), 24));
        }
        trial.cycle(0u8, 0u8, check);
        trial.run();
    }
}

#[test]
fn any_polynomial_takes_any_word_under_stalls_and_restarts() {
    let mut random = fastrand::Rng::with_seed(1);
    let sizes = [0, 1, 5, 32].into_iter().flat_map(|width| [0, 1, 5, 67].map(|word| (width, word)));
    for (width, word_width) in sizes.chain([(131, 8), (70, 200)]) {
        for (reflect_in, reflect_out) in [(false, false), (false, true), (true, false), (true, true)] {
            let [polynomial, init, xor_out] = [(); 3].map(|()| any(width, &mut random));
            let model = Model { width, polynomial, init, reflect_in, reflect_out, xor_out };
            let (mut trial, mut state) = (model.trial(word_width), model.init.clone());
            for _ in 0..30 {
                let (word, enable, restart) = (any(word_width, &mut random), random.u8(..4) > 0, random.u8(..5) == 0);
                trial.cycle(word.clone(), number([enable, restart]), model.result(&state));
                if restart {
                    state = model.init.clone();
                }
                if enable {
                    state = model.absorb(state, bits(&word, word_width));
                }
            }
            trial.run();
        }
    }
}
