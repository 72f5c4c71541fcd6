"""Calls through a real Asterisk with the shipped dialplan. `script/check-asterisk` fetches one, and runs this."""

import asyncio
import os
import subprocess
from contextlib import asynccontextmanager
from pathlib import Path

import numpy as np
import pytest
from playwright.async_api import expect

from assistant.audio.samples import to_pcm
from assistant.simulate.channel import hiss
from tests.channels.test_sources import ANY_PORT, run
from tests.servers import started, until
from tests.voices import ORDER, RIGHT, WRONG_PLACE, dialogue
from tests.web.browsers import signed_in
from tests.web.screens.test_sounds import shows_the_wrong_place

FETCHED = Path(os.environ["ASTERISK_FOLDER"])
DIALPLAN = Path(__file__).parents[3] / "infra/asterisk/extensions.conf"
CHANNEL = {"type": "audiosocket", "listen": ANY_PORT, "callers": {"d0000000": "dispatcher", "c0000000": "crew"}}
_MODULES = (
    "pbx_config res_timing_timerfd res_audiosocket chan_audiosocket app_chanspy app_dial app_originate app_stack "
    "app_exec app_playback func_md5 func_channel format_sln codec_resample bridge_simple res_clioriginate"
)
_TELEPHONES = """
[telephones]
exten => _[a-z].,1,Answer()
 same => n,Playback({folder}/${{EXTEN}})
 same => n,Hangup()
"""


@asynccontextmanager
async def asterisk(folder, port):
    """Its two telephones play the files of their names. Yields the command that talks to it."""
    root, own = FETCHED / "root", ("astetcdir", "astvarlibdir", "astdbdir", "astspooldir", "astrundir", "astlogdir")
    folders = dict.fromkeys(own, folder) | {
        "astmoddir": next(root.glob("usr/lib/**/asterisk/modules")),
        "astdatadir": root / "usr/share/asterisk",
    }
    dialplan = DIALPLAN.read_text().replace("127.0.0.1:9092", f"127.0.0.1:{port}")
    files = {
        "asterisk": "[directories]\n" + "".join(f"{name} => {path}\n" for name, path in folders.items()),
        "modules": "[modules]\nautoload = no\n" + "".join(f"load = {name}.so\n" for name in _MODULES.split()),
        "stasis": "",
        "extensions": dialplan.replace("PJSIP/dispatcher", "Local/dispatcher@telephones/n")
        + _TELEPHONES.format(folder=folder),
    }
    for name, text in files.items():
        (folder / f"{name}.conf").write_text(text)
    command = FETCHED / "asterisk", "-C", folder / "asterisk.conf"
    process = await asyncio.create_subprocess_exec(*command, "-f", stdin=subprocess.DEVNULL)
    try:
        await until((folder / "asterisk.ctl").exists)
        await run(*command, "-rx", "core waitfullybooted")
        yield command
    finally:
        process.terminate()
        await process.wait()


@pytest.mark.parametrize("readback", [WRONG_PLACE, RIGHT], ids=["wrong", "right"])
async def test_a_crew_calls_the_dispatcher(tmp_path_factory, browser, readback):
    folder, sides = tmp_path_factory.mktemp("pbx"), np.pad(dialogue(ORDER, readback), ((12_000, 8_000), (0, 0)))
    for name, side in zip(("dispatcher", "crew"), sides.T, strict=True):
        (folder / f"{name}.sln").write_bytes(to_pcm(side + hiss(len(side), np.random.default_rng(len(name))) / 300))
    async with started(folder, channels=[CHANNEL]) as server:
        page = await signed_in(browser, server)
        async with asterisk(folder, server.site.channels.ports["audiosocket"]) as command:
            await run(*command, "-rx", "channel originate Local/100@from-crews/n extension crew@telephones")
            if readback == RIGHT:
                await expect(page.locator(".said .verdict.confirmed")).to_have_count(2)
            else:
                await shows_the_wrong_place(page)
            assert [channel.state for channel in server.live.status().channels] == ["ok"]
