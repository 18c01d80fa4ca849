-- Runs inside MAME: joins the guest's COM1 to the host, and counts clocks. No time passes in the
-- guest while the host thinks, so a run repeats exactly. mame.rs sets the names in capitals.
-- luacheck: read globals emu manager HOST_PORT CLOCK_PORT PROFILE_PORT SPEAKER_PORT PIXEL_PORT ADAPTER
-- luacheck: read globals INTERRUPTS_PORT
-- luacheck: globals TAPS

local HERTZ = 14318181 / 3
local COM1, LINE_CONTROL, LINE_STATUS = 0x3F8, 0x3FB, 0x3FD
local CAN_SEND, HAS_BYTE, DIVISOR_ACCESS = 0x20, 0x01, 0x80

local cpu = manager.machine.devices[":maincpu"]
local memory, ports = cpu.spaces["program"], cpu.spaces["io"]
local host = emu.file("rw")
host:open("socket.127.0.0.1:" .. HOST_PORT)

local function clocks()
    return math.floor(manager.machine.time:as_double() * HERTZ)
end

local incoming, taken, outgoing, polls = "", 0, {}, 0
local has_agent, sets_divisor = false, false

-- The agent polls once before it sends, so a second poll means that it waits for a byte.
local function status()
    polls = polls + 1
    if has_agent and polls > 1 and taken == #incoming then
        host:write(table.concat(outgoing))
        outgoing, taken = {}, 0
        repeat incoming = host:read(65536) until incoming ~= ""
    end
    return CAN_SEND | (taken < #incoming and HAS_BYTE or 0)
end

local counter, start, count = cpu.state["CURPC"], 0, 0
local profile, visits, last_address, last_time

local function sample()
    local now = clocks()
    profile[last_address] = (profile[last_address] or 0) + now - last_time
    local address = counter.value
    if address ~= last_address then visits[address] = (visits[address] or 0) + 1 end
    last_address, last_time = address, now
end

local function set_profiling(_, on)
    if on == 1 then
        profile, visits, last_address, last_time = {}, {}, 0, clocks()
        TAPS.profile = memory:install_read_tap(0, 0xFFFFF, "profile", sample)
        return
    end
    TAPS.profile:remove()
    local file = io.open("profile", "w")
    for address, spent in pairs(profile) do
        file:write(address, " ", spent, " ", visits[address] or 0, "\n")
    end
    file:close()
end

local longest_off

local function time_interrupts(_, on)
    if on == 0 then
        TAPS.interrupts:remove()
        local file = io.open("longest", "w")
        file:write(longest_off)
        file:close()
        return
    end
    local file = io.open("watched")
    local first, last = file:read("n", "n")
    file:close()
    local flag, off_since, is_watched = emu.item(cpu.items["0/m_IF"]), nil, false
    longest_off = 0
    TAPS.interrupts = memory:install_read_tap(0, 0xFFFFF, "interrupts", function()
        if flag:read(0) == 0 then
            off_since = off_since or clocks()
            is_watched = is_watched or first <= counter.value and counter.value < last
        elseif off_since then
            if is_watched then longest_off = math.max(longest_off, clocks() - off_since) end
            off_since, is_watched = nil, false
        end
    end)
end

local TIMER_2, SPEAKER, SPEAKER_ON = 0x42, 0x61, 0x03
local divisor, note_start, notes = 0, nil, {}

local function switch_speaker(_, byte)
    local is_on, now = byte & SPEAKER_ON == SPEAKER_ON, clocks() / HERTZ
    if note_start and not is_on then
        notes[#notes + 1] = string.format("%d %f %f\n", divisor, note_start, now - note_start)
    end
    note_start = is_on and (note_start or now) or nil
end

local function write_notes()
    local file = io.open("notes", "w")
    file:write(table.concat(notes))
    file:close()
end

local function write_pixel()
    local screen = manager.machine.screens:at(1)
    local file = io.open("pixel", "w")
    file:write(screen:pixel(screen.width // 2, screen.height // 2))
    file:close()
    file = io.open("heights", "w")
    for _, each in pairs(manager.machine.screens) do
        file:write(each.height, "\n")
    end
    file:close()
end

local TIMER_FAULT = 0xFE387

local function on_read(port, action) return ports:install_read_tap(port, port, "rig", action) end
local function on_write(port, action) return ports:install_write_tap(port, port, "rig", action) end

-- A tap lasts only while something refers to it.
TAPS = {
    on_read(LINE_STATUS, status),
    on_read(COM1, function()
        taken, polls = math.min(taken + 1, #incoming), 0
        return incoming:byte(taken)
    end),
    on_write(LINE_CONTROL, function(_, byte)
        has_agent = has_agent or byte == DIVISOR_ACCESS | 3
        sets_divisor = byte & DIVISOR_ACCESS ~= 0
    end),
    on_write(COM1, function(_, byte)
        polls = 0
        if has_agent and not sets_divisor then outgoing[#outgoing + 1] = string.char(byte) end
    end),
    on_write(CLOCK_PORT, function() start, count = clocks(), nil end),
    on_read(CLOCK_PORT, function()
        count = count or clocks() - start
        local byte = count & 0xFF
        count = count >> 8
        return byte
    end),
    on_write(PROFILE_PORT, set_profiling),
    on_write(INTERRUPTS_PORT, time_interrupts),
    on_write(TIMER_2, function(_, byte) divisor = divisor >> 8 | byte << 8 end),
    on_write(SPEAKER, switch_speaker),
    on_write(PIXEL_PORT, write_pixel),
    on_write(SPEAKER_PORT, write_notes),
    -- With an EGA the BIOS fails its test of MAME's timer. This jumps over the halt.
    memory:install_read_tap(TIMER_FAULT, TIMER_FAULT + 1, "rig", function(address)
        if cpu.state["CURPC"].value == TIMER_FAULT then return address == TIMER_FAULT and 0xEB or 0x3D end
    end),
    -- This skips the memory test.
    memory:install_read_tap(0x472, 0x473, "rig", function(address) return address == 0x472 and 0x34 or 0x12 end),
}

-- The board's switches name the adapter.
for _, port in pairs(manager.machine.ioport.ports) do
    local switch = port.fields["Graphics adapter"]
    if switch then switch.user_value = ({ vga = 0x00, ega = 0x00, cga = 0x20, mda = 0x30 })[ADAPTER] end
end

-- There is no keyboard, so the BIOS asks for F1 until the boot sector is loaded.
local has_booted = false
emu.register_periodic(function()
    if has_booted then return end
    has_booted = memory:read_u16(0x7DFE) == 0xAA55
    if has_booted then
        memory:write_u16(0x41C, memory:read_u16(0x41A))
    elseif memory:read_u16(0x41A) == 0x1E and memory:read_u16(0x41C) == 0x1E then
        memory:write_u16(0x41E, 0x3B00)
        memory:write_u16(0x41C, 0x20)
    end
end)
