"""A Watlow's registers, served by pymodbus: a device that shares no code with the driver or the simulator.

Arguments: the serial port, and the model. Each write is printed as JSON.
"""
import asyncio
import json
import struct
import sys

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.server.async_io import ModbusSerialServer


def as_float(register, value):
    high, low = struct.unpack(">HH", struct.pack(">f", value))
    return {register: low, register + 1: high}


# The F4 talks in tenths of °C. The F4T talks in °F, as it leaves the factory, and is in standby.
REGISTERS = {
    "watlow-f4": {100: 65536 - 123, 300: 250, 602: 65536 - 300, 603: 1800, 606: 1, 901: 1},
    "watlow-f4t": {
        **as_float(2820, 9.86),
        **as_float(2782, 77),
        **as_float(2774, -22),
        **as_float(2776, 356),
        2730: 62,
        14080: 30,
        16596: 62,
    },
}


class Registers(ModbusSparseDataBlock):
    def setValues(self, address, values, *more):
        print(json.dumps([address, list(values)]), flush=True)
        super().setValues(address, values, *more)


async def serve(port, model):
    unit = ModbusSlaveContext(hr=Registers(REGISTERS[model]), zero_mode=True)
    server = ModbusSerialServer(ModbusServerContext({1: unit}, single=False), ModbusRtuFramer, port=port, baudrate=9600)
    await server.start()
    print("ready", flush=True)
    await asyncio.Event().wait()


asyncio.run(serve(*sys.argv[1:]))
