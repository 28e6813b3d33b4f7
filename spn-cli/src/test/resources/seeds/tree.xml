<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><or><gate name="vote"/><basic-event name="c"/></or></define-gate>
<define-gate name="vote"><atleast min="2"><basic-event name="a"/><basic-event name="b"/><not><basic-event name="c"/></not></atleast></define-gate>
</define-fault-tree><model-data>
<define-parameter name="rate"><mul><float value="0.5"/><int value="2"/></mul></define-parameter>
<define-basic-event name="a"><exponential><parameter name="rate"/><system-mission-time/></exponential></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
<define-basic-event name="c"><float value="0.1"/></define-basic-event>
</model-data></opsa-mef>
