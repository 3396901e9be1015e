<connections>
    <crossing node="crossing" edges="out" priority="true" width="3"/>
</connections>
