"""A pymodbus server on loopback. Lines on stdin set and get registers; pymodbus codes the numbers.

  set TABLE ADDRESS TYPE WORD_ORDER VALUE
  get TABLE ADDRESS TYPE WORD_ORDER
  writes        the function code and address of each write that clients have made
  ignore ADDRESS   acknowledge writes to it, and change nothing
    order ADDRESS    refuse a write that puts it and the next two out of falling order
delay SECONDS    hold the next reply back
"""
import asyncio
import sys
import threading
import time

from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.payload import BinaryPayloadBuilder, BinaryPayloadDecoder
from pymodbus.server import StartAsyncTcpServer

TYPES = {"int16": "16bit_int", "uint16": "16bit_uint", "uint32": "32bit_uint", "float32": "32bit_float"}
writes = []
faults = {"ignore": -1, "delay": 0, "order": -9}


class Recording(ModbusSlaveContext):
    def setValues(self, function, address, values):
        first = faults["order"]
        if first <= address < first + 3:
            after = list(tables["holding"].getValues(first, 3))
            after[address - first] = values[0]
            if after != sorted(after, reverse=True):
                raise ValueError("out of order")
        writes.append(f"{function}@{address}")
        if address != faults["ignore"]:
            super().setValues(function, address, values)

    def getValues(self, function, address, count=1):
        seconds, faults["delay"] = faults["delay"], 0
        time.sleep(seconds)
        return super().getValues(function, address, count)


tables = {name: ModbusSequentialDataBlock(0, [0] * 42000) for name in ("input", "holding", "discrete")}


def answer(words):
    if words[0] == "writes":
        return " ".join(writes)
    if words[0] in faults:
        faults[words[0]] = int(words[1])
        return "ok"
    table, address, kind = tables[words[1]], int(words[2]), words[3]
    order = {"byteorder": Endian.Big, "wordorder": Endian.Little if words[4] == "low_first" else Endian.Big}
    if words[0] == "get":
        return getattr(BinaryPayloadDecoder.fromRegisters(table.getValues(address, 2), **order), "decode_" + TYPES[kind])()
    builder = BinaryPayloadBuilder(**order)
    value = float(words[5])
    getattr(builder, "add_" + TYPES[kind])(value if kind == "float32" else int(value))
    table.setValues(address, builder.to_registers())
    return "ok"


async def serve(ready):
    context = ModbusServerContext(Recording(di=tables["discrete"], ir=tables["input"], hr=tables["holding"], zero_mode=True), single=True)
    server = await StartAsyncTcpServer(
        context=context, address=("127.0.0.1", int(sys.argv[1])), defer_start=True, allow_reuse_address=True)
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    ready.set()
    await serving


listening = threading.Event()
threading.Thread(target=lambda: asyncio.run(serve(listening)), daemon=True).start()
if listening.wait(30):
    print("ready", flush=True)
    for line in sys.stdin:
        print(answer(line.split()), flush=True)
