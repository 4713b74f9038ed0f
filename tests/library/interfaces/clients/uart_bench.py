"""Talks to `Echo`, whose bits take 10 cycles. VARIANT is its parity."""

import os

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, Timer
from cocotbext.uart import UartSink, UartSource

PARITY = os.environ["VARIANT"]
# The client knows no parity, so that is its ninth data bit.
BITS = 8 if PARITY == "none" else 9
BAUD = 1_000_000


def word(byte):
    if PARITY == "none":
        return byte
    return byte | (byte.bit_count() + (PARITY == "odd")) % 2 << 8


async def start(dut):
    dut.rx.value = 1
    dut.reset.value = 1
    Clock(dut.clock, 100, "ns").start()
    await ClockCycles(dut.clock, 2)
    dut.reset.value = 0
    return UartSink(dut.tx, baud=BAUD, bits=BITS)


async def send(dut, words, baud=BAUD, bits=BITS):
    source = UartSource(dut.rx, baud=baud, bits=bits)
    source.write_nowait(words)
    await source.wait()
    await Timer(60, "us")


def errors(dut):
    return int(dut.framing_errors.value), int(dut.parity_errors.value)


@cocotb.test()
@cocotb.parametrize(rate=[0.97, 1, 1.03])
async def frames_without_gaps_come_back(dut, rate):
    sink = await start(dut)
    sent = range(0, 256, 5)
    await send(dut, [word(byte) for byte in sent], baud=BAUD * rate)
    assert list(sink.read_nowait()) == [word((byte + 1) % 256) for byte in sent]
    assert errors(dut) == (0, 0)


@cocotb.test()
async def a_low_stop_bit_is_a_framing_error(dut):
    sink = await start(dut)
    await send(dut, [word(0x41)], bits=BITS + 1)
    assert sink.empty()
    assert errors(dut) == (1, 0)


@cocotb.test(skip=PARITY == "none")
async def a_flipped_bit_is_a_parity_error(dut):
    sink = await start(dut)
    await send(dut, [word(0x41) ^ 1 << bit for bit in range(9)])
    assert sink.empty()
    assert errors(dut) == (0, 9)
