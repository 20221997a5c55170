import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import McProtocol from "mcprotocol";
import ModbusClient from "modbus-serial";
import { FXPLCClient, TransportTCP } from "node-fxplc";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  ACK,
  binary,
  client,
  ENQ,
  EOT,
  ETX,
  frame,
  HOST,
  NAK,
  STX,
  served,
  sum,
  withSignals,
} from "../support/listeners.ts";

/** D1 follows D0, and Y17 follows M10. In mid-scan, D20 and D21 differ. */
const PROGRAM = "LD M8000 / ADD D0 K1 D1 / INC D20 / REF X0 K8 / MOV D20 D21 / LD M10 / OUT Y17";
const sets = (...all) => all.flatMap((each) => ["--set", each]);
const link = (text) => ENQ + text + sum(text);
const linkData = (text) => STX + text + ETX + sum(text + ETX);

describe("the supplement's test vectors, and each command", () => {
  test("programming port", async () => {
    const { ports } = await served(PROGRAM, sets("D123=H1234", "D124=HABCD", "CN200=-2", "TN5=0", "M2000=1", "X10=1"));
    const { expects } = await client(ports["programming-port"]);
    await expects(ENQ, ACK);
    await expects(`${STX}010F604${ETX}74`, frame("3412CDAB"));
    await expects(frame("E0040F604"), frame("3412CDAB"));
    await expects(frame("70A08"), ACK);
    await expects(frame("000A101"), frame("80"));
    await expects(frame("E80A00"), ACK);
    await expects(frame("E00018101"), frame("00"));
    await expects(frame("70F05"), ACK);
    await expects(
      frame("E0000FA01") + frame("0008101") + frame("00C0004"),
      frame("01") + frame("01") + frame("FEFFFFFF"),
    );
    await expects(frame("1100002FF00") + frame("0100202"), ACK + frame("0001"));
    await expects(frame("E10400101AA") + frame("0100002"), ACK + frame("FFAA"));
    // D8001 is 24300: an FX2N of version 3.00.
    await expects(frame("00E0202"), frame("EC5E"));
    // M8037 stops it. M8037 off, and M8035 and M8036 on, run it.
    await expects(frame("7250F") + frame("001E001"), ACK + frame("0A"));
    await expects(frame("8250F") + frame("7230F") + frame("7240F") + frame("001E001"), ACK + ACK + ACK + frame("09"));
    for (const wrong of ["0100000", "0100041", "0FFFF02", "1100002FF", "1080001FF", "70080", "E01805C02", "Z"])
      await expects(frame(wrong), NAK);
    await expects(`${STX}010F604${ETX}75`, NAK);
  });

  test("computer link", async () => {
    const { ports } = await served(PROGRAM, sets("X41=1", "X42=1", "X44=1", "CN200=H12345678"));
    const { expects, send } = await client(ports["computer-link"]);
    await expects(`${ENQ}05FFBRAX00400547`, `${STX}05FF01101${ETX}E7`);
    send(`${ACK}05FF${ENQ}05FFB${EOT}`);
    await expects(link("00FFWW0D000001FFFE") + link("00FFWR0D   002"), `${ACK}00FF${linkData("00FFFFFEFFFF")}`);
    await expects(link("00FFBW0M000803011") + link("00FFWR0Y000001"), `${ACK}00FF${linkData("00FF8000")}`);
    await expects(link("00FFBT002M01001S00201") + link("00FFBR0S002001"), `${ACK}00FF${linkData("00FF1")}`);
    await expects(link("00FFWT002D0100ABCDM01600003") + link("00FFBR0M016003"), `${ACK}00FF${linkData("00FF110")}`);
    await expects(
      link("00FFWR0CN20001") + link("00FFTT003abc") + link("00FFPC0"),
      linkData("00FF12345678") + linkData("00FF03abc") + linkData("00FF9D"),
    );
    await expects(link("FFFFGW01") + link("00FFBR0M812601"), linkData("00FF1"));
    await expects(link("00FFRS0") + link("00FFBR0M800001"), `${ACK}00FF${linkData("00FF0")}`);
    await expects(link("00FFRR0") + link("00FFBR0M800001"), `${ACK}00FF${linkData("00FF1")}`);
    await expects(`${link("00FFBR0X004101")}\r\n`, `${linkData("00FF1")}\r\n`);
    const refused = {
      "00FFBR0X008001": "06",
      "00FFBR0D000001": "06",
      "00FFWR0D900001": "06",
      "00FFWR0CN19902": "06",
      "00FFZZ0": "06",
      "00FFWW0D0000011G11": "07",
      "0001PC0": "10",
    };
    for (const [text, code] of Object.entries(refused)) await expects(link(text), `${NAK}00FF${code}`);
    await expects(`${ENQ}0001PC000`, `${NAK}00FF02`);
  });

  test("computer link, as D8120 and D8121 set it: format 4, no sum, station 3", async () => {
    const { ports } = await served("LD M8002 / MOV HC086 D8120 / MOV K3 D8121");
    const { expects } = await client(ports["computer-link"]);
    await expects(`${ENQ}04FFPC0\r\n${ENQ}03FFBR0M800002\r\n`, `${STX}03FF10${ETX}\r\n`);
    await expects(`${ACK}03FF\r\n${ENQ}03FFPC0ab`, `${NAK}03FF03\r\n`);
  });

  test("MC protocol", async () => {
    const { ports } = await served(PROGRAM, sets("M100=1", "M102=1", "M105=1", "M106=1", "CN200=H12345678"));
    const { expects } = await client(ports.mc);
    const ask = (request, reply) => expects(binary(request), binary(reply));
    await ask("00 FF 0A00 64000000 204D 08 00", "80 00 10 10 01 10");
    await expects("00FF000A4D20000000640300", "80001010");
    await expects("03FF000A44200000000001001234" + "01FF000A4420000000010100", "8300" + "81001235");
    await ask("01 FF 0A00 C8000000 4E43 02 00", "81 00 7856 3412");
    await ask("02 FF 0A00 09000000 204D 03 00 01 00  01 FF 0A00 00000000 2059 01 00", "82 00  81 00 0080");
    await ask(
      "04 FF 0A00 01 00 14000000 2053 01  05 FF 0A00 01 00 07000000 2044 CDAB  01 FF 0A00 07000000 2044 01 00",
      "84 00  85 00  81 00 CDAB",
    );
    await ask("15 FF 0A00  16 FF 0A00 02 AA BB", "95 00 9D 00  96 00 02 AA BB");
    await ask("14 FF 0A00  00 FF 0A00 401F0000 204D 01 00", "94 00  80 00 00");
    await ask("13 FF 0A00  00 FF 0A00 401F0000 204D 01 00", "93 00  80 00 10");
    await ask(
      "01 FF 0A00 00000000 2044 41 00  01 FF 0A00 01000000 204D 01 00  00 FF 0A00 00000000 2044 01 00",
      "81 57  81 58  80 56",
    );
    await ask(
      "01 FF 0A00 C7000000 4E43 02 00  01 FF 0A00 28230000 2044 01 00  15 01 0A00  07 FF 0A00",
      "81 57  81 57  95 5B 10  87 50",
    );
  });
});

describe("clients that others wrote", () => {
  test("node-fxplc", async () => {
    const transport = new TransportTCP({
      host: HOST,
      port: (await served(PROGRAM)).ports["programming-port"],
      timeout: 20_000,
    });
    await transport.connect();
    const plc = new FXPLCClient(transport, { timeoutMs: 20_000 });
    onTestFinished(() => plc.close());
    await plc.writeInt("D0", -300);
    await plc.writeBit("M10", true);
    expect([await plc.readInt("D1"), await plc.readBit("Y17"), await plc.readBit("Y16")]).toEqual([-299, true, false]);
    // Its own address for D8001 is wrong, so that is read by its bytes.
    expect((await plc.readBytes(0x0e02, 2)).readUInt16LE()).toBe(24_300);
  });

  test.each([false, true])("mcprotocol, with ascii: %s", async (ascii) => {
    const { ports } = await served(PROGRAM, sets("CN200=-70000"));
    const plc = new McProtocol();
    const quiet = vi.spyOn(console, "log").mockImplementation(() => undefined);
    onTestFinished(() => quiet.mockRestore());
    await new Promise((resolve) => plc.initiateConnection({ host: HOST, port: ports.mc, ascii }, resolve));
    onTestFinished(() => plc.dropConnection());
    // It mistakes a request that is made within a callback.
    const call = (action) =>
      sleep(1).then(() => new Promise((resolve) => action((bad, values) => resolve({ bad, values }))));
    expect(await call((done) => plc.writeItems("D0", 41, done))).toEqual({ bad: false });
    expect(await call((done) => plc.writeItems("M10", true, done))).toEqual({ bad: false });
    plc.addItems(["D1", "Y17", "CN200"]);
    expect(await call((done) => plc.readAllItems(done))).toEqual({
      bad: false,
      values: { D1: 42, Y17: true, CN200: -70_000 },
    });
  });

  test("modbus-serial", async () => {
    const plc = new ModbusClient();
    await plc.connectTCP(HOST, { port: (await served(PROGRAM, sets("X2=1"))).ports.modbus });
    onTestFinished(() => new Promise((resolve) => plc.close(resolve)));
    await plc.writeRegister(0, 0xfffe);
    await plc.writeRegisters(0xa408, [0x5678, 0x1234]);
    await plc.writeCoils(8, [true, false, true]);
    await plc.writeCoil(0x2000 + 20, true);
    const reads = [
      [() => plc.readHoldingRegisters(0, 2), [0xfffe, 0xffff]],
      [() => plc.readInputRegisters(8001, 1), [24_300]],
      [() => plc.readHoldingRegisters(0xa409, 1), [0x1234]],
      [() => plc.readCoils(0x3300 + 14, 2), [false, true]],
      [() => plc.readCoils(0x2000 + 20, 1), [true]],
      [() => plc.readDiscreteInputs(0x3400, 3), [false, false, true]],
    ];
    for (const [read, wanted] of reads) expect((await read()).data.slice(0, wanted.length)).toEqual(wanted);
    await expect(plc.readHoldingRegisters(0x2140, 1)).rejects.toMatchObject({ modbusCode: 2 });
    await expect(plc.writeRegister(0xa408, 1)).rejects.toMatchObject({ modbusCode: 2 });
  });
});

/** For each protocol, a read of D123, and its reply. */
const READS = {
  "programming-port": [frame("010F602"), frame("3412")],
  "computer-link": [link("00FFWR0D012301"), linkData("00FF1234")],
  mc: [binary("01 FF 0A00 7B000000 2044 01 00"), binary("81 00 3412")],
  modbus: [binary("0007 0000 0006 01 03 007B 0001"), binary("0007 0000 0005 01 03 02 1234")],
};

describe.each(Object.entries(READS))("%s", (name, [request, reply]) => {
  withSignals(
    "takes split and joined frames, 50 clients, garbage and a client that never reads, and scans on",
    async () => {
      const { ports, stop } = await served(PROGRAM, [...sets("D123=H1234"), "--print", "D20:u16"]);
      const steady = await client(ports[name]);
      for (const byte of request) await sleep(2, steady.send(byte));
      expect(await steady.hear(reply.length)).toBe(reply);
      await steady.expects(request.repeat(20), reply.repeat(20));
      await Promise.all(
        Array.from({ length: 50 }, async () => (await client(ports[name])).expects(request.repeat(3), reply.repeat(3))),
      );

      const deaf = await client(ports[name]);
      deaf.stream.pause();
      deaf.send(request.repeat(3_000_000));
      const garbage = fc
        .sample(fc.uint8Array({ minLength: 8, maxLength: 600, size: "max" }), { seed: 3, numRuns: 30 })
        .map((bytes) => Buffer.from(bytes).toString("latin1"));
      const outcomes = [...garbage, request[0] + "7".repeat(100_000), request.slice(0, -2)].map(async (text) => {
        const rude = await client(ports[name]);
        rude.send(text);
        return rude.hear(1);
      });
      // An answer, or the end of the socket, comes to each.
      expect((await Promise.all(outcomes)).filter((first) => first === STX)).toEqual([]);
      await steady.expects(request, reply);
      // Most of what the deaf client sent was never taken from it.
      expect(deaf.stream.destroyed || deaf.stream.writableLength > 0).toBe(true);
      expect(await stop()).toMatchObject({ status: 0, stdout: expect.stringMatching(/FX2N in RUN at/) });
    },
  );

  test("changes nothing with --read-only", async () => {
    const { expects } = await client((await served(PROGRAM, [...sets("D123=H1234"), "--read-only"])).ports[name]);
    const writes = {
      "programming-port": [frame("110F6020000") + frame("7250F"), NAK + NAK],
      "computer-link": [link("00FFWW0D0123010000") + link("00FFRS0"), `${NAK}00FF06${NAK}00FF18`],
      mc: [binary("03 FF 0A00 7B000000 2044 01 00 0000  14 FF 0A00"), binary("83 5B 18  94 5B 18")],
      modbus: [binary("0001 0000 0006 01 06 007B 0000"), binary("0001 0000 0003 01 86 01")],
    };
    await expects(...writes[name]);
    await expects(request, reply);
  });
});

test("a read never sees half a scan, and a written X lasts one scan", async () => {
  const { send, hear, expects } = await client((await served(PROGRAM)).ports.mc);
  const words = async (first, count) => {
    send(binary(`01 FF 0A00 ${first}000000 2044 0${count} 00`));
    return (await hear(2 + 2 * count)).slice(2).match(/../gs);
  };
  for (let read = 0; read < 200; read++) expect(new Set(await words("14", 2)).size).toBe(1);
  await expects(binary("02 FF 0A00 08000000 2058 01 00 10"), binary("82 00"));
  await expects(binary("00 FF 0A00 08000000 2058 01 00"), binary("80 00 00"));
});

test("Modbus answers a wrong function, count and length with its exceptions", async () => {
  const { expects } = await client((await served(PROGRAM)).ports.modbus);
  const cases = {
    "0002 01 55": "D5 01",
    "0006 01 03 0000 007E": "83 03",
    "0006 01 05 0000 1234": "85 03",
    "0009 01 10 0000 0002 04 0001": "90 03",
  };
  for (const [request, reply] of Object.entries(cases))
    await expects(binary(`0001 0000 ${request}`), binary(`0001 0000 0003 01 ${reply}`));
});
