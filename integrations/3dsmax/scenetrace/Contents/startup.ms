-- Hands 3ds Max's events to python/scenetrace_max/host.py, and shows its answers.
-- Text crosses as an argument or a result, never as source code.

global ScenetraceHost, ScenetraceDialog, ScenetraceShow, ScenetraceDashboard

fn ScenetraceReport cause = format "scenetrace: %\n" cause

-- 3ds Max drops a callback that throws, so each catches what Python could not.
fn ScenetraceSaveStarts =
(
    try
    (
        local details = callbacks.notificationParam()
        ScenetraceHost.save_starts details[1] details[2]
    )
    catch (ScenetraceReport (getCurrentException()))
)

fn ScenetraceBeforeStreams scenePath eventName =
(
    try (ScenetraceHost.before_streams scenePath) catch (ScenetraceReport (getCurrentException()))
)

fn ScenetraceAfterStreams scenePath eventName =
(
    try (ScenetraceHost.after_streams scenePath) catch (ScenetraceReport (getCurrentException()))
)

fn ScenetraceShutsDown =
(
    try (ScenetraceHost.shuts_down()) catch (ScenetraceReport (getCurrentException()))
)

rollout ScenetraceDialog "scenetrace" width:820 height:480
(
    edittext answerBox "" pos:[4, 6] fieldWidth:806 height:466 readOnly:true
    timer answerClock interval:150 active:false

    -- The thread that finds the answer may not touch 3ds Max, so the UI thread fetches it.
    on answerClock tick do
    (
        local reply = try (ScenetraceHost.poll_answer()) catch (getCurrentException())
        if reply != "" do
        (
            answerClock.active = false
            answerBox.text = reply
        )
    )

    on ScenetraceDialog close do ScenetraceHost.stop_asking()
)

fn ScenetraceOpenDialog =
(
    try (destroyDialog ScenetraceDialog) catch ()
    createDialog ScenetraceDialog
)

fn ScenetraceShow question =
(
    -- First, since closing the last dialog stops whatever is being asked.
    ScenetraceOpenDialog()
    ScenetraceDialog.answerBox.text = ScenetraceHost.ask question
    ScenetraceDialog.answerClock.active = true
)

fn ScenetraceDashboard =
(
    local obstacle = ScenetraceHost.open_dashboard()
    if obstacle != "" do
    (
        ScenetraceOpenDialog()
        ScenetraceDialog.answerBox.text = obstacle
    )
)

try
(
    -- A render node saves nothing, and need not load Python.
    if IsNetServer() then ScenetraceShow = undefined else
    (
        local pythonSite = python.Import "site"
        pythonSite.addsitedir ((getFilenamePath (getSourceFileName())) + "python")
        ScenetraceHost = python.Import "scenetrace_max.host"

        callbacks.removeScripts id:#scenetrace
        callbacks.addScript #filePreSaveProcess ScenetraceSaveStarts id:#scenetrace
        callbacks.addScript #preSystemShutdown ScenetraceShutsDown id:#scenetrace

        -- The stream manager writes to the file after the save, in no fixed order with
        -- #filePostSaveProcess. Only its own events tell when the file is complete.
        CustomSceneStreamManager.unregisterCallbacks callback_id:#scenetrace
        CustomSceneStreamManager.registerCallback ScenetraceBeforeStreams #scenetrace #preSave
        CustomSceneStreamManager.registerCallback ScenetraceAfterStreams #scenetrace #postSave
    )
)
catch
(
    ScenetraceReport (getCurrentException())
    if ScenetraceHost == undefined do ScenetraceShow = undefined
)
