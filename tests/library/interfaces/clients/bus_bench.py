"""Talks to `Peripheral`. VARIANT is its bus, which the client finds by the ports' prefix."""

import os
import random

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import ApbBus, ApbMaster, AxiLiteBus, AxiLiteMaster, AxiResp

SCRATCH, INVERSE, CONTROL, RAISE, PENDING = 0x0, 0x4, 0x8, 0x10, 0x14
UNMAPPED = [0xC, *range(0x18, 0x40, 4)]
test = cocotb.test(timeout_time=1, timeout_unit="ms")


def stalls():
    while True:
        yield from [random.random() < 0.5] * random.randint(1, 4)


async def start(dut):
    dut.reset.value = 1
    Clock(dut.clock, 10, "ns").start()
    await ClockCycles(dut.clock, 2)
    if os.environ["VARIANT"] == "axi":
        manager = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "bus"), dut.clock)
        write, read = manager.write_if, manager.read_if
        channels = [write.aw_channel, write.w_channel, write.b_channel]
        channels += [read.ar_channel, read.r_channel]
    else:
        manager = ApbMaster(ApbBus.from_prefix(dut, "bus"), dut.clock)
        channels = [manager]
    for channel in channels:
        channel.set_pause_generator(stalls())
    await ClockCycles(dut.clock, 2)
    dut.reset.value = 0
    return manager


@test
async def bytes_are_written_on_their_own(dut):
    manager = await start(dut)
    expected = bytearray.fromhex("78563412")
    for _ in range(60):
        both = await manager.read(SCRATCH, 8)
        assert both.resp == AxiResp.OKAY
        assert both.data == expected + bytes(byte ^ 0xFF for byte in expected)
        # Several are in flight at once, and some reach into the read-only word.
        writes = []
        for _ in range(random.randint(1, 4)):
            first = random.randrange(INVERSE)
            data = random.randbytes(random.randint(1, 4))
            writes.append(cocotb.start_soon(manager.write(first, data)))
            expected[first : first + len(data)] = data
            del expected[4:]
        for write in writes:
            assert (await write).resp == AxiResp.OKAY


@test
async def a_struct_lies_across_bytes(dut):
    manager = await start(dut)
    assert await manager.read_dword(CONTROL) == 0xFFD0
    await manager.write_dword(CONTROL, 0xFFFF_FEEF)
    assert await manager.read_dword(CONTROL) == 0xFEE0
    assert dut.settings_offset.value.to_signed() == -5
    assert dut.settings_mode.value == 2


@test
async def ones_clear_flags(dut):
    manager = await start(dut)
    flags = 0
    for _ in range(40):
        raised, cleared = random.getrandbits(16), random.getrandbits(8)
        lane = random.randrange(4)
        await manager.write_dword(RAISE, raised)
        await manager.write_byte(PENDING + lane, cleared)
        flags = (flags | raised) & ~(cleared << 8 * lane)
        assert await manager.read_dwords(RAISE, 2) == [0, flags | (flags != 0) << 31]


@test
async def unmapped_words_give_errors(dut):
    manager = await start(dut)
    for address in UNMAPPED:
        assert (await manager.write(address, b"\xff" * 4)).resp == AxiResp.SLVERR
        answer = await manager.read(address, 4)
        assert (answer.resp, answer.data) == (AxiResp.SLVERR, bytes(4))
    assert await manager.read_dword(SCRATCH) == 0x1234_5678
