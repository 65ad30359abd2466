"""The page. Data flows one way: controls or link → Scene → Frame → figures. Internal."""
