-- startup.ms defines what these call. It may run after this file, hence the explicit globals.

macroScript ScenetraceWhatUses
category:"scenetrace"
buttonText:"What Uses This Scene"
toolTip:"What Uses This Scene"
autoUndoEnabled:false
(
    on isEnabled return (::ScenetraceShow != undefined)
    on execute do ::ScenetraceShow "uses"
)

macroScript ScenetraceMissingFiles
category:"scenetrace"
buttonText:"Show Missing Files"
toolTip:"Show Missing Files"
autoUndoEnabled:false
(
    on isEnabled return (::ScenetraceShow != undefined)
    on execute do ::ScenetraceShow "missing"
)

macroScript ScenetraceCheckScene
category:"scenetrace"
buttonText:"Check This Scene"
toolTip:"Check This Scene"
autoUndoEnabled:false
(
    on isEnabled return (::ScenetraceShow != undefined)
    on execute do ::ScenetraceShow "check"
)

macroScript ScenetraceOpenInDashboard
category:"scenetrace"
buttonText:"Open in Dashboard"
toolTip:"Open in Dashboard"
autoUndoEnabled:false
(
    on isEnabled return (::ScenetraceShow != undefined)
    on execute do ::ScenetraceDashboard()
)
